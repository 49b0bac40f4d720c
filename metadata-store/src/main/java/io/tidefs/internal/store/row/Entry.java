package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A name in a directory and the inode behind it. A directory's entry holds only what resolves a
 * path, so that adding a child, which changes its {@link Contents}, stalls nothing deeper down.
 *
 * @param file null for a directory
 */
public record Entry(
    long parentId, Name name, long id, Access access, Marks marks, @Nullable FileAttributes file)
    implements Row {
  public static final Table<Entry> TABLE =
      Table.of(
          "entries",
          Entry.class,
          "parent_id name",
          "id mode owner owner_group acl marks file_attributes",
          Entry::read);

  /** The same as in HDFS, so that a namespace can move between the two with its ids. */
  public static final long ROOT_ID = 16_385;

  public static final Id ROOT = new Id(0, Name.EMPTY);

  private static final Codec<FileAttributes> FILE = new Codec<>(FileAttributes.class);
  private static final byte[] NO_FILE = {};

  public record Id(long parentId, Name name) implements Key<Entry> {
    @Override
    public Table<Entry> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(parentId, name);
    }
  }

  public Entry(long parentId, Name name, long id, Access access, @Nullable FileAttributes file) {
    this(parentId, name, id, access, Marks.NONE, file);
  }

  public boolean isDirectory() {
    return file == null;
  }

  public boolean isFrozen() {
    return marks.freeze() != Marks.NOT_FROZEN;
  }

  public Entry thawed() {
    return isFrozen() ? with(marks.withFreeze(Marks.NOT_FROZEN)) : this;
  }

  /** The rows that are found by a file's id and go when its entry does. */
  public List<Key<?>> indexKeys() {
    if (file == null) {
      return List.of();
    }
    if (file.isInRecovery()) {
      return List.of(new FileName.Id(id), new OpenFile.Id(id), new Recovery.Id(id));
    }
    return file.isOpen()
        ? List.of(new FileName.Id(id), new OpenFile.Id(id))
        : List.of(new FileName.Id(id));
  }

  public Entry movedTo(long newParentId, Name newName) {
    return new Entry(newParentId, newName, id, access, marks, file);
  }

  public Entry with(Access newAccess) {
    return new Entry(parentId, name, id, newAccess, marks, file);
  }

  public Entry with(Marks newMarks) {
    return new Entry(parentId, name, id, access, newMarks, file);
  }

  public Entry with(FileAttributes newFile) {
    return new Entry(parentId, name, id, access, marks, newFile);
  }

  /** The id of its own storage policy, or 0. */
  public int storagePolicy() {
    return file == null ? marks.directoryPolicy() : file.storagePolicy();
  }

  public List<XAttrRow.Id> xattrKeys() {
    return marks.xattrCount() == 0
        ? List.of()
        : IntStream.range(0, marks.xattrCount()).mapToObj(i -> new XAttrRow.Id(id, i)).toList();
  }

  @Override
  public Id key() {
    return new Id(parentId, name);
  }

  @Override
  public List<Object> values() {

    return List.of(
        parentId,
        name,
        id,
        access.mode(),
        access.owner(),
        access.group(),
        access.storedAcl(),
        marks.stored(),
        file == null ? NO_FILE : FILE.encode(file));
  }

  private static Entry read(Table.Values in) {
    return new Entry(
        in.number(),
        in.name(),
        in.number(),
        Access.read(in.integer(), in.text(), in.text(), in.bytes()),
        Marks.read(in.bytes()),
        readFile(in.bytes()));
  }

  private static @Nullable FileAttributes readFile(byte[] stored) {
    return stored.length == 0 ? null : FILE.decode(stored);
  }
}
