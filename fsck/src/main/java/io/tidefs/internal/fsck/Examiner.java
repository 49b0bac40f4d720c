package io.tidefs.internal.fsck;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.coherence.Invalidator;
import io.tidefs.internal.protocol.Backoff;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Entry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The one place that takes locks: it confirms suspicions, commits repairs and reports both. */
final class Examiner {
  // As for any writer: below the 1.2 s after which NDB aborts whoever waits for our locks.
  private static final Duration PATIENCE_WITH_LOCKS = Duration.ofMillis(800);
  // Several times as long as a frozen instance keeps its locks or its membership.
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(5), Duration.ofMillis(500));

  /** Judges from locked rows alone. It may be run many times, and must not call a DataNode. */
  @FunctionalInterface
  interface Suspicion {
    @Nullable Damage examine(Rows rows);
  }

  @FunctionalInterface
  private interface Attempt<T> {
    @Nullable T run() throws IOException, InterruptedException;
  }

  private final MetadataStore store;
  private final @Nullable Invalidator invalidator;
  private final Lineage lineage;
  private final Clock clock;
  private final Consumer<Finding> findings;

  /** With no invalidator, it repairs nothing. */
  Examiner(
      MetadataStore store,
      @Nullable Invalidator invalidator,
      Lineage lineage,
      Clock clock,
      Consumer<Finding> findings) {
    this.store = store;
    this.invalidator = invalidator;
    this.lineage = lineage;
    this.clock = clock;
    this.findings = findings;
  }

  /** Returns whether there is damage, and it is still there. */
  boolean confirm(Suspicion suspicion) {
    Damage damage = read(suspicion::examine);
    if (damage == null) {
      return false;
    }
    String path = damage.at() == null ? null : lineage.pathOf(damage.at());
    String repair =
        invalidator == null || damage.repair() == null
            ? null
            : retry(() -> mend(suspicion, requireNonNull(invalidator)));
    findings.accept(new Finding(damage.problem(), path, damage.detail(), repair));
    return repair == null;
  }

  /** Reports what is not damage. */
  void note(Problem problem, Entry.@Nullable Id at, String detail) {
    findings.accept(new Finding(problem, at == null ? null : lineage.pathOf(at), detail, null));
  }

  /** Runs a reader under shared locks, as many times as it takes. */
  <T> @Nullable T read(Function<Rows, @Nullable T> reader) {
    return retry(
        () -> {
          try (Transaction transaction = store.begin()) {
            return reader.apply(new Rows(transaction, Lock.SHARED));
          }
        });
  }

  /** Does as every writer does: lock, read the epoch, invalidate, wait, commit. */
  private @Nullable String mend(Suspicion suspicion, Invalidator caches)
      throws IOException, InterruptedException {
    Invalidator.Round round;
    try (Transaction transaction = store.begin()) {
      Rows rows = new Rows(transaction, Lock.EXCLUSIVE);
      Damage damage = suspicion.examine(rows);
      if (damage == null || damage.repair() == null) {
        return null;
      }
      String done = damage.repair().get();
      // Without this counter no instance can join or write, and its own repair is the first.
      Counter epoch = transaction.read(new Counter.Id(Counter.MEMBERSHIP_EPOCH), Lock.NONE);
      round =
          caches.announce(epoch == null ? 0 : epoch.nextValue(), List.of(Invalidation.EVERYTHING));
      if (round.await(PATIENCE_WITH_LOCKS)) {
        transaction.commit(rows.changes());
        return done;
      }
    }
    round.await(PATIENCE);
    throw new StoreException(
        StoreException.Kind.CONFLICT,
        "A NameNode instance is not acknowledging invalidations",
        null);
  }

  private <T> @Nullable T retry(Attempt<T> attempt) {
    long deadline = clock.nanos() + PATIENCE.toNanos();
    try {
      for (int failures = 1; ; failures++) {
        try {
          return attempt.run();
        } catch (StoreException e) {
          if (e.kind() != StoreException.Kind.CONFLICT || clock.nanos() - deadline > 0) {
            throw e;
          }
          clock.sleep(BACKOFF.nanosAfter(failures, Threads.RANDOM));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw Interruptions.toFailure(e);
    }
  }
}
