package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** A stretch of a log, which may begin and end in the middle of a line. */
public record LogPage(String log, long firstByte, Bytes content) implements Row {
  public static final Table<LogPage> TABLE =
      Table.of(
          "log_pages",
          LogPage.class,
          "log_name first_byte",
          "content",
          in -> new LogPage(in.text(), in.number(), Bytes.copyOf(in.bytes())));

  public static final int MAX_BYTES = 28_000;

  public record Id(String log, long firstByte) implements Key<LogPage> {
    @Override
    public Table<LogPage> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(log, firstByte);
    }
  }

  public long nextByte() {
    return firstByte + content.length();
  }

  @Override
  public Id key() {
    return new Id(log, firstByte);
  }

  @Override
  public List<Object> values() {
    return List.of(log, firstByte, content.toArray());
  }
}
