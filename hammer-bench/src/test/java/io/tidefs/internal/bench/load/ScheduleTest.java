package io.tidefs.internal.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  @Test
  void burstsFollowParetoUpToSevenTimesTheBase() {
    List<Integer> rates =
        Schedule.bursty(1000, 0, 20_000, 1, 1).steps().stream()
            .map(Schedule.Step::perSecond)
            .toList();

    assertThat(Collections.min(rates)).isEqualTo(1000);
    assertThat(Collections.max(rates)).isEqualTo(7000);
    // With an alpha of 2, a quarter of the draws are over twice the base.
    assertThat(rates.stream().filter(rate -> rate > 2000).count()).isBetween(4800L, 5200L);
  }

  @Test
  void aRateHoldsForAStepAndTheLastStepIsCutShort() {
    Schedule schedule = Schedule.bursty(100, 3, 20, 15, 1);

    assertThat(schedule.rateIn(3)).isEqualTo(100);
    assertThat(schedule.rateIn(4))
        .isGreaterThan(100)
        .isEqualTo(schedule.rateIn(18))
        .isNotEqualTo(schedule.rateIn(19));
    assertThat(schedule.rateIn(24)).isZero();
    assertThat(schedule.operations())
        .isEqualTo(IntStream.rangeClosed(1, 23).map(schedule::rateIn).sum());
  }
}
