package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Orphan;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** Has instances free what was deleted. It starts a function only if something was. */
final class Reaping {
  static final int SHARES = 4;

  // Fewer are not worth starting a second deployment for.
  private static final int ORPHANS_TO_SHARE = 16;

  private final MetadataStore store;
  private final Housekeeping.NameNodes nameNodes;
  private final Clock clock;
  private final ExecutorService callers;

  Reaping(
      MetadataStore store, Housekeeping.NameNodes nameNodes, ExecutorService callers, Clock clock) {
    this.callers = callers;
    this.store = store;
    this.nameNodes = nameNodes;
    this.clock = clock;
  }

  /** Goes on until nothing is left. It rests half of the time, which leaves the store to users. */
  void reapAll() throws IOException {
    try {
      for (List<Orphan> orphans = next(); !orphans.isEmpty(); orphans = next()) {
        long startedAt = clock.nanos();
        reapSomeOf(orphans);
        clock.sleep(clock.nanos() - startedAt);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<Orphan> next() {
    try (Transaction transaction = store.begin()) {
      return transaction.scan(Orphan.NEXT_TO_REAP);
    }
  }

  private void reapSomeOf(List<Orphan> orphans) throws IOException, InterruptedException {
    int shares = orphans.size() < ORPHANS_TO_SHARE ? 1 : SHARES;
    List<Callable<Reply>> calls =
        orphans.stream()
            .map(orphan -> Request.Reap.of(orphan.id(), shares))
            .distinct()
            .<Callable<Reply>>map(request -> () -> nameNodes.call(Housekeeping.SHIM, request))
            .toList();
    for (Future<Reply> reply : callers.invokeAll(calls)) {
      try {
        if (reply.get() instanceof Reply.Failure failure) {
          throw new IOException(failure.message());
        }
      } catch (ExecutionException e) {
        throw new IOException(e.getCause());
      }
    }
  }
}
