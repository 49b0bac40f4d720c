package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * The latest state of a row that has changed while a dump was reading the tables.
 *
 * @param rowKey the values of the row's key, packed. Only a name can put bytes into a key.
 * @param rowValues all of its values, packed, or nothing if it has been deleted
 */
public record JournalEntry(long dump, String tableName, Name rowKey, Bytes rowValues)
    implements Row {
  public static final Table<JournalEntry> TABLE =
      Table.of(
          "dump_journal",
          JournalEntry.class,
          "dump_number table_name row_key",
          "row_values",
          in -> new JournalEntry(in.number(), in.text(), in.name(), Bytes.copyOf(in.bytes())));

  public record Id(long dump, String tableName, Name rowKey) implements Key<JournalEntry> {
    @Override
    public Table<JournalEntry> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(dump, tableName, rowKey);
    }
  }

  public boolean isDeletion() {
    return rowValues.length() == 0;
  }

  @Override
  public Id key() {
    return new Id(dump, tableName, rowKey);
  }

  @Override
  public List<Object> values() {
    return List.of(dump, tableName, rowKey, rowValues.toArray());
  }
}
