package io.tidefs.internal.bench;

import java.time.Duration;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** Sorts a workload's samples into its warm-up and its measurement. It reads no clock itself. */
final class Measurement {
  private final Workload workload;
  private final Plan plan;
  private final Steadiness steadiness = new Steadiness();
  private final Histogram micros = new Histogram(ClosedLoop.SIGNIFICANT_DIGITS);
  private double warmupSeconds;
  private Sample measured = Sample.NONE;

  Measurement(Workload workload, Plan plan) {
    this.workload = workload;
    this.plan = plan;
  }

  /**
   * Takes the latencies of a stretch of {@code nanos} on the clock, and describes it. The warm-up's
   * cap goes by {@code elapsed}, the time since the workload began with set-up between rounds.
   */
  String add(Histogram latencyMicros, long nanos, Duration elapsed) {
    Sample sample = new Sample(latencyMicros.getTotalCount(), nanos);
    String phase;
    if (!steadiness.isSteady() && warmupSeconds < plan.maxWarmupSeconds()) {
      steadiness.add(sample);
      warmupSeconds = elapsed.toMillis() / 1e3;
      phase = String.format(Locale.ROOT, "warming up, %.0f s", warmupSeconds);
    } else {
      measured = measured.plus(sample);
      micros.add(latencyMicros);
      phase =
          String.format(Locale.ROOT, "measuring, %.1f of %d s", measured.seconds(), plan.seconds());
    }
    return String.format(
        Locale.ROOT, "%s: %s, %,.0f ops/s", workload.label(), phase, sample.perSecond());
  }

  boolean isComplete() {
    return measured.seconds() >= plan.seconds();
  }

  Result result() {
    if (measured.operations() == 0) {
      throw new BenchFailure("no operation ended in " + plan.seconds() + " s");
    }
    return new Result(
        workload,
        measured.operations(),
        measured.seconds(),
        micros.getValueAtPercentile(50) / 1e3,
        micros.getValueAtPercentile(99) / 1e3,
        warmupSeconds,
        steadiness.isSteady());
  }
}
