package io.tidefs.internal.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PacerTest {
  private static final long MILLI = 1_000_000;
  private static final Team ALONE = new Team(0, 1, 0, 1);
  private static final Schedule SLOW_THEN_FAST =
      new Schedule(
          List.of(new Schedule.Step(0, 9), new Schedule.Step(1, 5), new Schedule.Step(1, 10)));

  private long now;
  private int sleeps;

  @Test
  void sleepsOnceForEachOperationUntilItIsDue() {
    Pacer pacer = pacer(SLOW_THEN_FAST, ALONE);

    for (long millis : new long[] {0, 200, 400, 600, 800, 1000, 1100, 1200}) {
      assertThat(pacer.await(0)).isEqualTo(millis * MILLI).isEqualTo(now);
    }
    assertThat(sleeps).isEqualTo(7);
  }

  @Test
  void aBacklogRollsOverWithItsIntendedStartsAndNoSleep() {
    now = 60_000 * MILLI;

    assertThat(millisUntilTheEnd(pacer(SLOW_THEN_FAST, ALONE)))
        .hasSize(15)
        .startsWith(0L, 200L)
        .endsWith(1900L);
    assertThat(sleeps).isZero();
  }

  @Test
  void workersTogetherOfferEachOperationOnce() {
    List<Long> together = new ArrayList<>();
    for (int worker = 0; worker < 4; worker++) {
      together.addAll(millisUntilTheEnd(pacer(SLOW_THEN_FAST, new Team(0, 4, worker, 4))));
    }

    assertThat(together)
        .containsExactlyInAnyOrderElementsOf(millisUntilTheEnd(pacer(SLOW_THEN_FAST, ALONE)));
  }

  @Test
  void aLongWaitIsCutUpSoThatAThreadCanStopAndKeepsItsOperation() {
    Pacer pacer = pacer(Schedule.steady(1), ALONE);

    assertThat(List.of(pacer.await(0), pacer.await(0), pacer.await(0)))
        .containsExactly(0L, Pacer.NOT_YET, 1000 * MILLI);
  }

  private Pacer pacer(Schedule schedule, Team team) {
    return new Pacer(
        schedule,
        team,
        () -> now,
        nanos -> {
          now += nanos;
          sleeps++;
        });
  }

  private static List<Long> millisUntilTheEnd(Pacer pacer) {
    List<Long> starts = new ArrayList<>();
    for (long due = pacer.await(0); due != Pacer.END; due = pacer.await(0)) {
      if (due != Pacer.NOT_YET) {
        starts.add(due / MILLI);
      }
    }
    return starts;
  }
}
