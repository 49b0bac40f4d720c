package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.load.Sample;
import io.tidefs.internal.bench.report.Figures;
import io.tidefs.internal.bench.report.Latency;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Sorts a workload's samples into its warm-up and its runs. It reads no clock itself. */
final class Measurement {
  private final Timing timing;
  private final Steadiness steadiness;
  private final boolean openLoop;
  private final List<Sample> runs = new ArrayList<>();
  private Sample run = Sample.none();
  private int warmupSeconds;
  private int runStart;

  Measurement(Timing timing, Steadiness steadiness, boolean openLoop) {
    this.timing = timing;
    this.steadiness = steadiness;
    this.openLoop = openLoop;
  }

  /**
   * Takes a sample, and describes it. The warm-up and the runs end by {@code second}, the time
   * since the workload began, which includes any set-up between rounds.
   */
  String add(Sample sample, int second) {
    String phase;
    if (!steadiness.isSteady() && warmupSeconds < timing.maxWarmupSeconds()) {
      steadiness.add(sample, second);
      warmupSeconds = second;
      runStart = second;
      phase = "warming up, " + second + " s";
    } else {
      run = run.then(sample);
      phase =
          "measuring, run "
              + (runs.size() + 1)
              + " of "
              + timing.repeat()
              + ", "
              + (second - runStart)
              + " of "
              + timing.seconds()
              + " s";
      if (second - runStart >= timing.seconds()) {
        runs.add(run);
        run = Sample.none();
        runStart = second;
      }
    }
    return String.format(Locale.ROOT, "%s, %,.0f ops/s", phase, sample.perSecond());
  }

  boolean isComplete() {
    return runs.size() >= timing.repeat();
  }

  /** Those of the median run, or the worse of the two in the middle. An open loop goes by p99. */
  Figures figures(String system, @Nullable Integer instances, @Nullable Long peakResidentBytes) {
    if (runs.stream().anyMatch(each -> each.operations() == 0)) {
      throw new BenchFailure("no operation ended in " + timing.seconds() + " s");
    }
    Comparator<Sample> bestFirst =
        Comparator.comparingDouble(each -> openLoop ? p99(each) : -each.perSecond());
    Sample median = runs.stream().sorted(bestFirst).toList().get(runs.size() / 2);
    return new Figures(
        system,
        median.operations(),
        median.seconds(),
        median.perSecond(),
        Latency.of(median.micros()),
        runs.stream().map(each -> new Figures.Run(each.perSecond(), p99(each))).toList(),
        warmupSeconds,
        steadiness.isSteady(),
        median.counts().cacheHits(),
        instances,
        peakResidentBytes);
  }

  private static double p99(Sample sample) {
    return Latency.of(sample.micros()).p99();
  }
}
