package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Eras;
import io.tidefs.internal.store.row.LeaseRenewal;
import io.tidefs.internal.store.row.OpenFile;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Deletes the rows that have served their time, without starting a function. */
final class Housekeeping {
  static final Caller SHIM = new Caller("tidefs-shim", List.of());
  // Past the hard limit, an old renewal says no more than none does.
  private static final Duration RENEWAL_LIFETIME = OpenFile.HARD_LIMIT;

  /** Makes a call on some NameNode instance. */
  @FunctionalInterface
  interface NameNodes {
    Reply call(Caller caller, Request<?> request) throws InterruptedException;
  }

  private final MetadataStore store;

  private final Clock clock;

  Housekeeping(MetadataStore store, Clock clock) {
    this.store = store;

    this.clock = clock;
  }

  /**
   * Deletes the replies that no client will ask for again, and the renewals of departed clients.
   */
  void expire() {
    Eras.advance(store);
    long now = clock.wallMillis();
    expire(LeaseRenewal.TABLE, renewal -> renewal.renewedAt() < now - RENEWAL_LIFETIME.toMillis());
  }

  private <R extends Row> void expire(Table<R> table, Predicate<R> expired) {
    try (Transaction transaction = store.begin()) {
      Range.of(table)
          .forEachPage(
              transaction,
              page -> {
                List<Read> suspects =
                    page.stream()
                        .filter(expired)
                        .map(row -> new Read(row.key(), Lock.EXCLUSIVE))
                        .toList();
                // Judged again under the lock, in case the row was written meanwhile.
                transaction.commitDeletionOf(
                    transaction.read(suspects).values().stream()
                        .map(table.type()::cast)
                        .filter(expired)
                        .toList());
              });
    }
  }
}
