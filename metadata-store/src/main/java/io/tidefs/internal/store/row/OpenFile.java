package io.tidefs.internal.store.row;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * The lease on a file that is being written.
 *
 * @param generation the highest generation stamp that the holder has been given for a new pipeline.
 *     Replicas may carry it although no {@link Block} does yet.
 */
public record OpenFile(long fileId, String holder, long openedAt, long generation) implements Row {
  public static final Table<OpenFile> TABLE =
      Table.of(
          "open_files",
          OpenFile.class,
          "file_id",
          "holder opened_at generation",
          in -> new OpenFile(in.number(), in.text(), in.number(), in.number()));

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

  /** For the entry of an open file. */
  public static OpenFile of(Entry file, long now) {
    return new OpenFile(file.id(), requireNonNull(requireNonNull(file.file()).holder()), now, 0);
  }

  @Override
  public Id key() {
    return new Id(fileId);
  }

  @Override
  public List<Object> values() {
    return List.of(fileId, holder, openedAt, generation);
  }
}
