package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** Leads from a file's id to its entry, as {@link Contents} does for a directory. */
public record FileName(long fileId, long parentId, Name name) implements Row {
  public static final Table<FileName> TABLE =
      Table.of(
          "file_names",
          FileName.class,
          "file_id",
          "parent_id name",
          in -> new FileName(in.number(), in.number(), in.name()));

  public record Id(long fileId) implements Key<FileName> {
    @Override
    public Table<FileName> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(fileId);
    }
  }

  public static FileName of(Entry file) {
    return new FileName(file.id(), file.parentId(), file.name());
  }

  public Entry.Id entry() {
    return new Entry.Id(parentId, name);
  }

  @Override
  public Id key() {
    return new Id(fileId);
  }

  @Override
  public List<Object> values() {
    return List.of(fileId, parentId, name);
  }
}
