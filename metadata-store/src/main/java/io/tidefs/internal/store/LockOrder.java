package io.tidefs.internal.store;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Divides reads into steps of one table and one lock, which a back end takes one after another. */
public interface LockOrder {
  /** For a store that locks the keys of a step in order. */
  LockOrder KEPT = (reads, inSteps) -> inSteps.apply(alike(reads));

  Map<Key<?>, Row> read(List<Read> reads, Function<List<List<Read>>, Map<Key<?>, Row>> inSteps);

  /** For all the transactions of one process on NDB. */
  static LockOrder ofNdb(LongSupplier nanos) {
    return new OnDemand(nanos);
  }

  private static List<List<Read>> alike(List<Read> reads) {
    return Runs.of(reads, read -> List.of(read.key().table().name(), read.lock()));
  }

  /**
   * NDB asks for all locks of a step at once, so transactions that keep to one order can deadlock
   * all the same, and only a timeout ends that. A step for each lock avoids it, but costs a round
   * trip each. So that is done for a while after a long wait, which both sides of a deadlock see.
   */
  final class OnDemand implements LockOrder {
    // Just below NDB's default TransactionDeadlockDetectionTimeout.
    private static final long LONG_WAIT_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long STRICT_NANOS = Duration.ofMinutes(1).toNanos();
    // With more, taking the locks would last so long that others timed out behind the first.
    private static final int MOST_STEPS_IN_A_RUN = 64;

    private final LongSupplier nanos;
    private volatile long strictUntil;

    private OnDemand(LongSupplier nanos) {
      this.nanos = nanos;
      this.strictUntil = nanos.getAsLong();
    }

    @Override
    public Map<Key<?>, Row> read(
        List<Read> reads, Function<List<List<Read>>, Map<Key<?>, Row>> inSteps) {
      long began = nanos.getAsLong();
      List<List<Read>> runs = alike(reads);
      try {
        return inSteps.apply(
            began - strictUntil < 0
                ? runs.stream().flatMap(run -> oneByOne(run).stream()).toList()
                : runs);
      } finally {
        long ended = nanos.getAsLong();
        if (ended - began >= LONG_WAIT_NANOS) {
          strictUntil = ended + STRICT_NANOS;
        }
      }
    }

    private static List<List<Read>> oneByOne(List<Read> run) {
      return run.get(0).lock() == Lock.NONE
          ? List.of(run)
          : Runs.ofAtMost((run.size() - 1) / MOST_STEPS_IN_A_RUN + 1, run);
    }
  }
}
