package io.tidefs.internal.namenode.rules;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import java.util.List;
import java.util.stream.IntStream;

/** An entry, and the path that led to it. */
record Inode(FsPath path, Entry entry) {
  long id() {
    return entry.id();
  }

  Access access() {
    return entry.access();
  }

  boolean isDirectory() {
    return entry.isDirectory();
  }

  /** For an inode that is known to be a file. */
  FileAttributes file() {
    return requireNonNull(entry.file());
  }

  Inode child(Entry child) {
    return new Inode(path.child(child.name()), child);
  }

  Block.Id blockKey(int ordinal) {
    return new Block.Id(id(), ordinal);
  }

  List<Block.Id> blockKeys() {
    return IntStream.range(0, file().blockCount()).mapToObj(this::blockKey).toList();
  }
}
