package io.tidefs.internal.bench.report;

import org.HdrHistogram.Histogram;

/** In milliseconds. */
public record Latency(double mean, double p50, double p90, double p99, double p999, double max) {
  public static Latency of(Histogram micros) {
    return new Latency(
        Math.round(micros.getMean()) / 1e3,
        micros.getValueAtPercentile(50) / 1e3,
        micros.getValueAtPercentile(90) / 1e3,
        micros.getValueAtPercentile(99) / 1e3,
        micros.getValueAtPercentile(99.9) / 1e3,
        micros.getMaxValue() / 1e3);
  }
}
