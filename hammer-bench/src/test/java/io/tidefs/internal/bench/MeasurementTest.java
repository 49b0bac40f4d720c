package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class MeasurementTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void leavesTheWarmUpOutOfTheResult() {
    Measurement measurement = measurement(2, 60);
    for (int second = 1; second <= 44; second++) {
      measurement.add(latencies(100, 9000), SECOND, Duration.ofSeconds(second));
    }
    measurement.add(latencies(390, 1000), SECOND, Duration.ofSeconds(45));
    assertThat(measurement.isComplete()).isFalse();
    measurement.add(latencies(10, 2000), SECOND, Duration.ofSeconds(46));

    assertThat(measurement.isComplete()).isTrue();
    assertThat(measurement.result()).isEqualTo(new Result(Workload.STAT, 400, 2, 1, 2, 44, true));
  }

  @Test
  void setUpBetweenRoundsCountsTowardsTheCapButNotTheRate() {
    Measurement measurement = measurement(1, 10);
    for (int round = 1; !measurement.isComplete(); round++) {
      measurement.add(latencies(100, 1000), SECOND / 4, Duration.ofSeconds(5L * round));
    }

    assertThat(measurement.result()).isEqualTo(new Result(Workload.STAT, 400, 1, 1, 1, 10, false));
  }

  @Test
  void failsIfNothingWasAnswered() {
    Measurement measurement = measurement(1, 0);
    measurement.add(new Histogram(3), SECOND, Duration.ofSeconds(1));

    assertThatThrownBy(measurement::result).hasMessage("no operation ended in 1 s");
  }

  private static Measurement measurement(int seconds, int maxWarmupSeconds) {
    return new Measurement(
        Workload.STAT, new Plan(List.of(Workload.STAT), 1, seconds, maxWarmupSeconds));
  }

  private static Histogram latencies(int count, long micros) {
    Histogram histogram = new Histogram(3);
    histogram.recordValueWithCount(micros, count);
    return histogram;
  }
}
