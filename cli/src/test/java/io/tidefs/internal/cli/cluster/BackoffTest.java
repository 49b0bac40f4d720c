package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackoffTest {
  private final Backoff backoff = new Backoff();

  @Test
  void doublesTheGapUpToALimit() {
    List<Long> starts = new ArrayList<>();
    for (long millis = 0; millis < 60_000; millis += 100) {
      if (backoff.allowsStart(at(millis))) {
        backoff.noteStart(at(millis));
        starts.add(millis);
      }
    }
    assertThat(starts).containsExactly(0L, 500L, 1500L, 3500L, 7500L, 15_500L, 31_500L, 47_500L);
  }

  @Test
  void forgivesOnlyAServiceThatHasLivedAWhile() {
    for (int death = 0; death < 10; death++) {
      backoff.noteStart(at(0));
    }
    backoff.noteAlive(at(9000));
    assertThat(backoff.allowsStart(at(9000))).isFalse();
    backoff.noteAlive(at(10_000));
    assertThat(backoff.allowsStart(at(10_000))).isTrue();
  }

  // The monotonic clock may be negative.
  private static long at(long millis) {
    return Duration.ofMillis(millis).minusSeconds(5).toNanos();
  }
}
