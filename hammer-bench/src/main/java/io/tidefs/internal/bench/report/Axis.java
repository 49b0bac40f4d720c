package io.tidefs.internal.bench.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range of values, with round ticks. */
record Axis(double low, double high, boolean logarithmic, List<Double> ticks) {
  private static final double LEAST_LOGARITHM = -2;
  private static final double MOST_LOGARITHM = 9;

  /** From 0 to the first tick that covers {@code most}, in about that many whole steps. */
  static Axis linear(double most, int steps) {
    double step = roundStep(Math.max(1, most / steps));
    int count = (int) Math.max(1, Math.ceil(most / step));
    return new Axis(
        0, count * step, false, IntStream.rangeClosed(0, count).mapToObj(i -> i * step).toList());
  }

  /** The same, but it ends at {@code most}. */
  static Axis upTo(double most, int steps) {
    return new Axis(
        0,
        Math.max(1, most),
        false,
        linear(most, steps).ticks.stream().filter(tick -> tick <= most).toList());
  }

  /** The powers of ten around these values. */
  static Axis logarithmic(List<Double> values) {
    double[] powers =
        values.stream()
            .mapToDouble(
                value ->
                    Math.min(
                        MOST_LOGARITHM, Math.log10(Math.max(Math.pow(10, LEAST_LOGARITHM), value))))
            .sorted()
            .toArray();
    int least = powers.length == 0 ? 0 : (int) Math.floor(powers[0]);
    int most =
        Math.max(least + 1, powers.length == 0 ? 0 : (int) Math.ceil(powers[powers.length - 1]));
    return new Axis(
        Math.pow(10, least),
        Math.pow(10, most),
        true,
        IntStream.rangeClosed(least, most).mapToObj(power -> Math.pow(10, power)).toList());
  }

  /** How far along the axis a value lies, from 0 to 1. */
  double share(double value) {
    double within = Math.max(low, Math.min(high, value));
    return logarithmic
        ? Math.log(within / low) / Math.log(high / low)
        : (within - low) / (high - low);
  }

  private static double roundStep(double least) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    return DoubleStream.of(1, 2, 5)
        .map(digit -> digit * power)
        .filter(step -> step >= least)
        .findFirst()
        .orElse(10 * power);
  }
}
