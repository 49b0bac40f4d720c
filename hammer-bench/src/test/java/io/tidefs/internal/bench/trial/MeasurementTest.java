package io.tidefs.internal.bench.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.bench.load.Sample;
import io.tidefs.internal.bench.report.Figures;
import io.tidefs.internal.bench.report.Latency;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasurementTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void leavesTheWarmUpOutOfTheResult() {
    Measurement measurement = new Measurement(new Timing(60, 1, 2), Steadiness.ofColdJvms(), false);
    for (int second = 1; second <= 44; second++) {
      measurement.add(sample(100, 9000, SECOND), second);
    }
    measurement.add(sample(390, 1000, SECOND), 45);
    assertThat(measurement.isComplete()).isFalse();
    measurement.add(sample(10, 2000, SECOND), 46);

    assertThat(measurement.isComplete()).isTrue();
    Figures figures = figures(measurement);
    assertThat(figures.opsPerSecond()).isEqualTo(200);
    assertThat(figures.millis()).isEqualTo(new Latency(1.025, 1, 1, 2, 2, 2));
    assertThat(figures.warmupSeconds()).isEqualTo(44);
    assertThat(figures.steady()).isTrue();
  }

  @Test
  void setUpBetweenRoundsCountsTowardsTheTimesButNotTheRate() {
    Measurement measurement =
        new Measurement(new Timing(10, 1, 10), Steadiness.ofColdJvms(), false);
    for (int round = 1; !measurement.isComplete(); round++) {
      measurement.add(sample(100, 1000, SECOND / 4), 5 * round);
    }

    Figures figures = figures(measurement);
    assertThat(figures.operations()).isEqualTo(200);
    assertThat(figures.opsPerSecond()).isEqualTo(400);
    assertThat(figures.steady()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"false, 200", "true, 900"})
  void reportsTheMedianRunByRateOrInAnOpenLoopByP99(boolean openLoop, double rate) {
    Measurement measurement = new Measurement(new Timing(0, 3, 1), Steadiness.never(), openLoop);
    measurement.add(sample(900, 1500, SECOND), 1);
    measurement.add(sample(100, 1000, SECOND), 2);
    measurement.add(sample(200, 2000, SECOND), 3);

    assertThat(figures(measurement).opsPerSecond()).isEqualTo(rate);
    assertThat(figures(measurement).runs())
        .extracting(Figures.Run::opsPerSecond)
        .containsExactly(900.0, 100.0, 200.0);
  }

  @Test
  void theSamplesOfWorkersAddUpInOneStretchOfTime() {
    Measurement measurement = new Measurement(new Timing(0, 1, 1), Steadiness.never(), false);
    measurement.add(sample(300, 1000, SECOND).beside(sample(100, 2000, SECOND / 2)), 1);

    assertThat(figures(measurement).opsPerSecond()).isEqualTo(400);
    assertThat(figures(measurement).millis()).isEqualTo(new Latency(1.25, 1, 2, 2, 2, 2));
  }

  @Test
  void failsIfNothingWasAnswered() {
    Measurement measurement = new Measurement(new Timing(0, 1, 1), Steadiness.never(), false);
    measurement.add(sample(0, 1, SECOND), 1);

    assertThatThrownBy(() -> figures(measurement)).hasMessage("no operation ended in 1 s");
  }

  private static Figures figures(Measurement measurement) {
    return measurement.figures("TideFS", null, null);
  }

  private static Sample sample(int count, long micros, long nanos) {
    Histogram histogram = new Histogram(3);
    histogram.recordValueWithCount(micros, count);
    return Sample.of(nanos, histogram);
  }
}
