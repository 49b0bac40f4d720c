package io.tidefs.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.journal.Journal;
import io.tidefs.internal.store.journal.JournaledStore;
import io.tidefs.internal.store.row.Bootstrap;
import io.tidefs.internal.store.row.Orphan;
import java.util.List;
import org.junit.jupiter.api.Test;

class AbandonedDumpsTest {
  @Test
  void aJournalIsKeptWhileItsDumpPulsesAndNoLonger() {
    MetadataStore store = new JournaledStore(new MemoryStore());
    Bootstrap.ensure(store, "root", "supergroup", 1);
    AbandonedDumps dumps = new AbandonedDumps(store);
    try (Transaction transaction = store.begin()) {
      Journal journal =
          Journal.open(transaction, Journal.Signs.read(transaction, Lock.NONE)).orElseThrow();
      transaction.commit(List.of(new Change.Insert(new Orphan(1, true))));
      dumps.clear();
      assertThat(journal.pulse(transaction)).isTrue();
      dumps.clear();
      assertThat(journal.entries().readAll(transaction)).hasSize(1);

      dumps.clear();
      transaction.commit(List.of(new Change.Insert(new Orphan(2, true))));
      assertThat(journal.entries().readAll(transaction)).isEmpty();
      assertThat(journal.pulse(transaction)).isFalse();
    }
  }
}
