package io.tidefs.internal.bench.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one system did in a trial's median run.
 *
 * @param runs all runs, in the order of time
 * @param steady false if the warm-up ended at its cap
 * @param cacheHits the share of the reads that a cache answered
 * @param instances the most at one time, in the warm-up or any run
 * @param peakResidentBytes the most that any of them has had in its life
 */
public record Figures(
    String system,
    long operations,
    double seconds,
    double opsPerSecond,
    Latency millis,
    List<Run> runs,
    int warmupSeconds,
    boolean steady,
    @Nullable Double cacheHits,
    @Nullable Integer instances,
    @Nullable Long peakResidentBytes) {
  /** One of the repeats. */
  public record Run(double opsPerSecond, double p99Millis) {}
}
