package io.tidefs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.store.row.Contents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LockOrderTest {
  private long now = -5;
  private final LockOrder order = LockOrder.ofNdb(() -> now);

  @Test
  void takesLocksOneByOneForAMinuteAfterALongWait() {
    List<Read> reads = new ArrayList<>(reads(3, Lock.SHARED));
    reads.addAll(reads(2, Lock.NONE));
    assertThat(stepsOf(reads, Duration.ofMillis(900))).containsExactly(3, 2);
    assertThat(stepsOf(reads, Duration.ofMillis(1200))).containsExactly(3, 2);
    assertThat(stepsOf(reads, Duration.ZERO)).containsExactly(1, 1, 1, 2);
    assertThat(stepsOf(reads(1000, Lock.SHARED), Duration.ZERO)).hasSizeBetween(60, 64);
    now += Duration.ofMinutes(1).toNanos();
    assertThat(stepsOf(reads, Duration.ZERO)).containsExactly(3, 2);
  }

  @Test
  void theLoserOfADeadlockLearnsFromItToo() {
    List<Read> reads = reads(2, Lock.EXCLUSIVE);
    assertThatThrownBy(
            () ->
                order.read(
                    reads,
                    steps -> {
                      now += Duration.ofMillis(1200).toNanos();
                      throw StoreException.conflict("Timed out", null);
                    }))
        .isInstanceOf(StoreException.class);
    assertThat(stepsOf(reads, Duration.ZERO)).containsExactly(1, 1);
  }

  private List<Integer> stepsOf(List<Read> reads, Duration wait) {
    List<List<Read>> taken = new ArrayList<>();
    order.read(
        reads,
        steps -> {
          taken.addAll(steps);
          now += wait.toNanos();
          return Map.of();
        });
    assertThat(taken.stream().flatMap(List::stream)).isEqualTo(reads);
    return taken.stream().map(List::size).toList();
  }

  private static List<Read> reads(int count, Lock lock) {
    return LongStream.range(0, count).mapToObj(id -> new Read(new Contents.Id(id), lock)).toList();
  }
}
