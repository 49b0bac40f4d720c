package io.tidefs.internal.bench.report;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;

/**
 * A run's bill at the prices of the λFS paper. An instance is billed for every second in which it
 * exists, busy or not.
 *
 * @param alwaysOnDollars for the memory of the most instances at one time, held all along
 */
public record Cost(
    int seconds,
    int instanceMegabytes,
    int peakInstances,
    long instanceSeconds,
    long invocations,
    double dollars,
    double alwaysOnDollars) {
  private static final double PER_GIGABYTE_SECOND = 0.000_016_666_7;
  private static final double PER_INVOCATION = 0.20 / 1_000_000;

  public static Cost of(List<Burst.Second> timeline, int instanceMegabytes, long invocations) {
    int seconds = 0;
    int peak = 0;
    long instanceSeconds = 0;
    for (Burst.Second sample : timeline) {
      int instances = requireNonNullElse(sample.instances(), 0);
      instanceSeconds += (long) instances * (sample.second() - seconds);
      peak = Math.max(peak, instances);
      seconds = sample.second();
    }
    double perInstanceSecond = instanceMegabytes / 1024.0 * PER_GIGABYTE_SECOND;
    return new Cost(
        seconds,
        instanceMegabytes,
        peak,
        instanceSeconds,
        invocations,
        instanceSeconds * perInstanceSecond + invocations * PER_INVOCATION,
        perInstanceSecond * peak * seconds);
  }

  String assumption() {
    return String.format(
        Locale.ROOT,
        "At $%.10f a GB-second and $%.2f a million invocations, over %,d s. TideFS pays for %,d"
            + " instance-seconds of %d MB, busy or idle, and %,d invocations by the load. The always-on"
            + " NameNode holds the memory of the peak, %d × %d MB, all that time at the same price."
            + " Neither figure has the store or the DataNodes.",
        PER_GIGABYTE_SECOND,
        PER_INVOCATION * 1e6,
        seconds,
        instanceSeconds,
        instanceMegabytes,
        invocations,
        peakInstances,
        instanceMegabytes);
  }
}
