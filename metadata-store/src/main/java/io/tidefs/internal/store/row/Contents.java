package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * The part of a directory that changes with its children. Whoever adds or removes a child locks it,
 * so it also stands for the names that are absent. It points back at the directory's entry.
 */
public record Contents(long id, long parentId, Name name, long mtime, long atime, int childCount)
    implements Row {
  public static final Table<Contents> TABLE =
      Table.of(
          "contents",
          Contents.class,
          "id",
          "parent_id name mtime atime child_count",
          in ->
              new Contents(
                  in.number(), in.number(), in.name(), in.number(), in.number(), in.integer()));

  public record Id(long id) implements Key<Contents> {
    @Override
    public Table<Contents> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(id);
    }
  }

  public static Contents ofNew(Entry directory, long now) {
    return new Contents(directory.id(), directory.parentId(), directory.name(), now, 0, 0);
  }

  public Contents withTimes(long newMtime, long newAtime) {
    return new Contents(id, parentId, name, newMtime, newAtime, childCount);
  }

  /** As in HDFS, a change of children never moves the time back. */
  public Contents withChildren(int added, long now) {
    return new Contents(id, parentId, name, Math.max(mtime, now), atime, childCount + added);
  }

  public Contents movedTo(Entry directory) {
    return new Contents(id, directory.parentId(), directory.name(), mtime, atime, childCount);
  }

  @Override
  public Id key() {
    return new Id(id);
  }

  @Override
  public List<Object> values() {
    return List.of(id, parentId, name, mtime, atime, childCount);
  }
}
