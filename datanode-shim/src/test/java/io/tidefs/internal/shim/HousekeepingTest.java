package io.tidefs.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Bootstrap;
import io.tidefs.internal.store.row.RecordedReply;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HousekeepingTest {
  private final MemoryStore store = new MemoryStore();
  private final Housekeeping housekeeping = new Housekeeping(store, Clock.SYSTEM);

  @Test
  void keepsAReplyForTwoErasBeyondItsOwn() {
    Bootstrap.ensure(store, "root", "supergroup", 1);
    write(
        IntStream.range(0, 2500)
            .mapToObj(i -> new RequestId(i % 500 == 0 ? 1 : 0, i % 7, i))
            .<Change>map(id -> new Change.Insert(new RecordedReply(id, new Reply.Done())))
            .toList());

    housekeeping.expire();
    housekeeping.expire();
    assertThat(recordedCalls()).hasSize(2500);

    housekeeping.expire();
    assertThat(recordedCalls()).containsExactlyInAnyOrder(0L, 500L, 1000L, 1500L, 2000L);
  }

  private List<Long> recordedCalls() {
    try (Transaction transaction = store.begin()) {
      return Range.of(RecordedReply.TABLE).readAll(transaction).stream()
          .map(reply -> reply.id().sequence())
          .toList();
    }
  }

  private void write(List<Change> changes) {
    try (Transaction transaction = store.begin()) {
      transaction.commit(changes);
    }
  }
}
