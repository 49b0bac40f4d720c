package io.tidefs.internal.store.jdbc;

import io.tidefs.internal.store.jdbc.TableDefinition.Column;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Fits a table's definition to NDB. A table that is not named here needs nothing special. */
record NdbTables(int maxRowBytes) {
  private static final int VERSION_8_0_18 = 0x08_00_12;

  // A backup replica shows a commit later than the primary frees its locks, so none may be read.
  // Both are spelled out because a server's own defaults can differ.
  private static final String OPTIONS =
      " ENGINE=NDBCLUSTER COMMENT='NDB_TABLE=NOLOGGING=0,READ_BACKUP=0'";

  /** All their new rows begin with the same value, and would crowd into one partition. */
  private static final Set<String> SPREAD_BY_WHOLE_KEY = Set.of("replies");

  /** Most calls use these. Rows with a BLOB are not batched, and even plain reads lock them. */
  private static final Set<String> NO_BLOB = Set.of("entries", "replies");

  /** Takes the value of the server's {@code ndb_version}. */
  static NdbTables ofVersion(long version) {
    return new NdbTables(version >= VERSION_8_0_18 ? 30_000 : 14_000);
  }

  /**
   * Rows that share their first key column, such as a directory's entries, go to one partition. A
   * scan of them then asks one data node.
   */
  String create(TableDefinition table) {
    List<String> key = table.key();
    boolean together = key.size() > 1 && !SPREAD_BY_WHOLE_KEY.contains(table.name());
    return withinRowLimit(table).sql()
        + OPTIONS
        + (together ? " PARTITION BY KEY (" + key.get(0) + ")" : "");
  }

  private TableDefinition withinRowLimit(TableDefinition table) {
    List<Column> columns = table.columns();
    int excess = columns.stream().mapToInt(NdbTables::storedBytes).sum() - maxRowBytes;
    if (excess <= 0) {
      return table;
    }
    Column widest = Collections.max(columns, Comparator.comparingInt(Column::bytes));
    // ClusterJ can write an empty BLOB only as NULL, so both back ends read NULL as empty.
    return NO_BLOB.contains(table.name())
        ? table.with(widest, "VARBINARY(" + (widest.bytes() - excess) + ") NOT NULL")
        : withinRowLimit(table.with(widest, "BLOB NULL"));
  }

  /** No less than a value takes with its length, in whole words. */
  private static int storedBytes(Column column) {
    return column.bytes() + Short.BYTES + Integer.BYTES;
  }
}
