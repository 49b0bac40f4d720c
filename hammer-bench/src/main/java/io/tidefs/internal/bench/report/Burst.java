package io.tidefs.internal.bench.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bursty run on one system.
 *
 * @param failed the calls that threw, with those of the warm-up
 * @param unfinished the backlog that was left when the run was cut off
 * @param millis from the moment at which each operation should have started
 * @param platform null if the system's instances could not be seen
 */
public record Burst(
    String system,
    Shape shape,
    long completed,
    long failed,
    @Nullable String firstFailure,
    long unfinished,
    Latency millis,
    @Nullable Double cacheHits,
    @Nullable Platform platform,
    List<Second> timeline) {
  /** Runs of one shape were offered the same load. */
  public record Shape(int baseRate, int seconds, long seed, int threads, int workers) {}

  /**
   * What the instances did.
   *
   * @param secondsToZero from the end of the load until there was none, if that was seen
   * @param firstCallMillis what a new client then waited for its first answer
   */
  public record Platform(
      int kills,
      long stragglersResent,
      @Nullable Integer secondsToZero,
      @Nullable Double firstCallMillis,
      Cost cost) {}

  /** The second that ends at {@code second}. */
  public record Second(
      int second,
      int offered,
      double achieved,
      @Nullable Latency millis,
      @Nullable Double cacheHits,
      @Nullable Integer instances,
      boolean killed) {}

  double peakRate() {
    return timeline.stream().mapToDouble(Second::achieved).max().orElse(0);
  }
}
