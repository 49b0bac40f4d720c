package io.tidefs.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Orphan;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ReapingTest {
  private final MemoryStore store = new MemoryStore();
  private final List<Request<?>> calls = new CopyOnWriteArrayList<>();
  private final ExecutorService callers = Executors.newCachedThreadPool();
  private final Reaping reaping = new Reaping(store, this::reapOne, callers, Clock.SYSTEM);

  @AfterEach
  void close() {
    callers.shutdownNow();
  }

  @Test
  void startsNoFunctionWhenThereIsNothingToReap() throws IOException {
    reaping.reapAll();
    assertThat(calls).isEmpty();
  }

  @Test
  void leavesALittleToOneInstance() throws IOException {
    delete(2);
    reaping.reapAll();
    assertThat(calls).containsExactly(new Request.Reap(), new Request.Reap());
  }

  @Test
  void spreadsMuchOverDeployments() throws IOException {
    delete(40);
    reaping.reapAll();
    assertThat(calls).hasSize(40);
    assertThat(calls.stream().map(call -> Routing.deploymentOf(call.home(), 3)).distinct())
        .hasSizeGreaterThan(1);
  }

  private void delete(int directories) {
    try (Transaction transaction = store.begin()) {
      transaction.commit(
          IntStream.range(0, directories)
              .<Change>mapToObj(id -> new Change.Insert(new Orphan(id, true)))
              .toList());
    }
  }

  private Reply reapOne(Caller caller, Request<?> request) {
    calls.add(request);
    try (Transaction transaction = store.begin()) {
      Orphan first =
          transaction.scan(Orphan.NEXT_TO_REAP).stream()
              .filter(
                  orphan ->
                      Request.Reap.of(orphan.id(), ((Request.Reap) request).shares())
                          .equals(request))
              .findFirst()
              .orElseThrow();
      transaction.commit(List.of(new Change.Delete(first.key())));
    }
    return new Reply.Done();
  }
}
