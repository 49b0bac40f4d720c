package io.tidefs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Entry;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a back end with a real server behind it must do besides. */
public abstract class ServerContract extends StoreContract {
  /** Any bytes, in a column that is too wide for a row of NDB 7. */
  private record Wide(int deployment, int page, Bytes bytes) implements Row {
    static final Table<Wide> TABLE =
        Table.of(
            "hot_sets",
            Wide.class,
            "deployment page",
            "spots",
            in -> new Wide(in.integer(), in.integer(), Bytes.copyOf(in.bytes())));

    private record Id(List<Object> values) implements Key<Wide> {
      @Override
      public Table<Wide> table() {
        return TABLE;
      }
    }

    @Override
    public Id key() {
      return new Id(List.of(deployment, page));
    }

    @Override
    public List<Object> values() {
      return List.of(deployment, page, bytes.toArray());
    }
  }

  @Test
  void aSilentTransactionLosesItsLocksAndCannotCommit() {
    Counter counter = new Counter("frozen", 1);
    try (Transaction frozen = store().begin()) {
      frozen.commit(List.of(new Change.Insert(counter)));
      frozen.read(counter.key(), Lock.EXCLUSIVE);
      patiently(other -> other.read(counter.key(), Lock.EXCLUSIVE));

      assertThatThrownBy(() -> frozen.commit(List.of(new Change.Put(new Counter("frozen", 2)))))
          .isInstanceOfSatisfying(
              StoreException.class,
              e -> assertThat(e.kind()).as("%s", e).isNotEqualTo(StoreException.Kind.FATAL));
      afterSilence(frozen);
    }
    patiently(other -> assertThat(other.read(counter.key(), Lock.SHARED)).isEqualTo(counter));
  }

  /** Checks what else becomes of a transaction that was silent for too long. */
  protected abstract void afterSilence(Transaction transaction);

  @Test
  void aValueThatIsTooLongIsRefusedAndNotCut() {
    Entry tooLong = new Entry(parent, Name.of("b"), 1, new Access(0, "o".repeat(256), "g"), null);
    assertThatThrownBy(() -> insert(List.of(directory("a"), tooLong)))
        .hasMessageContainingAll("The store refused", "owner");
    patiently(reader -> assertThat(reader.scan(Range.of(Entry.TABLE, parent))).isEmpty());
  }

  @Test
  void aWideColumnTakesAnyLength() {
    try (Transaction transaction = store().begin()) {
      for (int length : List.of(0, 28_000, 0, 256, 257)) {
        Wide row = new Wide(1, 1, Bytes.copyOf(new byte[length]));
        transaction.commit(List.of(new Change.Put(row)));
        assertThat(transaction.read(row.key(), Lock.NONE)).isEqualTo(row);
      }
    }
  }
}
