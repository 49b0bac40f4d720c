package io.tidefs.internal.backup;

import io.tidefs.internal.protocol.Backoff;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs short transactions until they succeed, so that long work outlasts a restart of the store.
 */
public record PatientStore(MetadataStore store, Clock clock) {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(10), Duration.ofSeconds(1));

  /** The work may run again after a commit that did take effect. */
  public <T> T call(Function<Transaction, T> work) {
    long deadline = clock.nanos() + PATIENCE.toNanos();
    for (int failures = 1; ; failures++) {
      try (Transaction transaction = store.begin()) {
        return work.apply(transaction);
      } catch (StoreException e) {
        if (e.kind() == StoreException.Kind.FATAL || clock.nanos() - deadline > 0) {
          throw e;
        }
      }
      sleep(Duration.ofNanos(BACKOFF.nanosAfter(failures, Threads.RANDOM)));
    }
  }

  public void run(Consumer<Transaction> work) {
    var unused =
        call(
            transaction -> {
              work.accept(transaction);
              return true;
            });
  }

  /** Has no transaction open during the action, which may take its time. */
  public <R extends Row> void forEachPage(Range<R> first, Consumer<List<R>> action) {
    Range<R> next = first;
    while (true) {
      Range<R> range = next;
      List<R> page = call(transaction -> transaction.scan(range));
      action.accept(page);
      if (page.size() < range.limit()) {
        return;
      }
      next = range.after(page.get(page.size() - 1).key());
    }
  }

  public void sleep(Duration time) {
    try {
      clock.sleep(time.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(StoreException.Kind.FATAL, "Interrupted", e);
    }
  }
}
