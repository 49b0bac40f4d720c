package io.tidefs.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.LeaseRenewal;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.Recovery;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LeaseMonitorTest {
  private final MemoryStore store = new MemoryStore();
  private final List<Request<?>> calls = new ArrayList<>();
  private final long now = System.currentTimeMillis();
  private final long longAgo = now - OpenFile.HARD_LIMIT.toMillis() - 1;
  private final LeaseMonitor monitor =
      new LeaseMonitor(
          store,
          (caller, request) -> {
            calls.add(request);
            return new Reply.Done();
          },
          Clock.SYSTEM);

  @Test
  void startsNoFunctionForLiveWritersOrRecoveriesUnderWay() {
    put(
        new OpenFile(1, "new", now, 0),
        new OpenFile(2, "old", longAgo, 0),
        new LeaseRenewal("old", now),
        new OpenFile(3, Recovery.HOLDER, longAgo, 0),
        new Recovery(3, 0, 1005, Recovery.UNCUT, "master", 4, now - 60_000));
    monitor.sweep();
    assertThat(calls).isEmpty();
  }

  @Test
  void asksForLapsedLeasesAndOverdueRecoveries() {
    put(
        new OpenFile(1, "never renewed", longAgo, 0),
        new OpenFile(2, "gone", longAgo, 0),
        new LeaseRenewal("gone", longAgo),
        new Recovery(3, 0, 1002, Recovery.UNCUT, "master", 1, now - 60_000));
    monitor.sweep();
    assertThat(calls)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(1, 2, 3).map(Request.RecoverAbandoned::new).toList());
  }

  private void put(Row... rows) {
    try (Transaction transaction = store.begin()) {
      transaction.commit(Stream.of(rows).<Change>map(Change.Put::new).toList());
    }
  }
}
