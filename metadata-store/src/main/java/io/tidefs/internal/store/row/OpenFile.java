package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** Finds the entry of a file that is being written, wherever it has been moved. */
public record OpenFile(long fileId, long parentId, Name name) implements Row {
  public static final Table<OpenFile> TABLE =
      Table.of(
          "open_files",
          OpenFile.class,
          "file_id",
          "parent_id name",
          in -> new OpenFile(in.number(), in.number(), in.name()));

  public record Id(long fileId) implements Key<OpenFile> {
    @Override
    public Table<OpenFile> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(fileId);
    }
  }

  public static OpenFile of(Entry file) {
    return new OpenFile(file.id(), file.parentId(), file.name());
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
