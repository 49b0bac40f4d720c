package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** How many bytes were ever written to a log. Whoever appends to it locks this row. */
public record LogEnd(String log, long nextByte) implements Row {
  public static final Table<LogEnd> TABLE =
      Table.of(
          "log_ends",
          LogEnd.class,
          "log_name",
          "next_byte",
          in -> new LogEnd(in.text(), in.number()));

  public record Id(String log) implements Key<LogEnd> {
    @Override
    public Table<LogEnd> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(log);
    }
  }

  @Override
  public Id key() {
    return new Id(log);
  }

  @Override
  public List<Object> values() {
    return List.of(log, nextByte);
  }
}
