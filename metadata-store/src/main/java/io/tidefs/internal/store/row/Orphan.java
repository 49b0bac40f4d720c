package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * A deleted inode whose children or blocks have yet to be freed. No path leads to them any more.
 */
public record Orphan(long id, boolean isDirectory) implements Row {
  public static final Table<Orphan> TABLE =
      Table.of(
          "orphans", Orphan.class, "id", "is_directory", in -> new Orphan(in.number(), in.flag()));

  /** The orphans that are dealt out next. */
  public static final Range<Orphan> NEXT_TO_REAP = Range.of(TABLE).limit(512);

  public record Id(long id) implements Key<Orphan> {
    @Override
    public Table<Orphan> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(id);
    }
  }

  public static Orphan of(Entry entry) {
    return new Orphan(entry.id(), entry.isDirectory());
  }

  @Override
  public Id key() {
    return new Id(id);
  }

  @Override
  public List<Object> values() {
    return List.of(id, isDirectory);
  }
}
