package io.tidefs.internal.fsck;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import java.util.List;

/** Gives a path back to what has none, in a directory that only the superuser can enter. */
final class LostAndFound {
  private static final int PRIVATE = 0700;
  private static final long MIN_BLOCK_SIZE = 128 << 20;
  private static final String HOLDER = "tidefs-fsck";

  private final Access access;
  private final Clock clock;

  LostAndFound(String superuser, String supergroup, Clock clock) {
    this.access = new Access(PRIVATE, superuser, supergroup);
    this.clock = clock;
  }

  /** For an inode whose entry is lost, and its owner with it. */
  Access access() {
    return access;
  }

  String adoptDirectory(Rows rows, long id) {
    return attach(rows, new Entry(0, Name.EMPTY, id, access, null), "inode-" + id);
  }

  /** Makes a file of blocks whose rows exist. It is open if the last was still being written. */
  String adoptFile(Rows rows, List<Block> blocks, String name) {
    Block last = blocks.get(blocks.size() - 1);
    long now = clock.wallMillis();
    FileAttributes file =
        new FileAttributes(
            now,
            now,
            blocks.stream().mapToLong(Block::length).sum(),
            last.ordinal() + 1,
            Math.max(1, last.volumes().size()),
            last.ordinal() > 0 ? blocks.get(0).length() : Math.max(MIN_BLOCK_SIZE, last.length()),
            0,
            last.sealed() ? null : HOLDER);
    Access readable = new Access(0600, access.owner(), access.group());
    return attach(rows, new Entry(0, Name.EMPTY, last.fileId(), readable, file), name);
  }

  String move(Rows rows, Entry entry) {
    rows.unlink(entry);
    return attach(rows, entry, "inode-" + entry.id());
  }

  private String attach(Rows rows, Entry inode, String name) {
    Entry home = home(rows);
    for (int attempt = 0; ; attempt++) {
      Entry entry = inode.movedTo(home.id(), numbered(name, attempt));
      Entry there = rows.lock(entry.key());
      if (there == null) {
        link(rows, entry);
      }
      // Another fsck may have been first.
      if (there == null || there.id() == inode.id()) {
        return "attached as /" + home.name() + "/" + entry.name();
      }
    }
  }

  /** Passes over anything of that name that other users could read. */
  private Entry home(Rows rows) {
    rows.lock(new Contents.Id(Entry.ROOT_ID));
    for (int attempt = 0; ; attempt++) {
      Name name = numbered("lost+found", attempt);
      Entry home = rows.lock(new Entry.Id(Entry.ROOT_ID, name));
      if (home == null) {
        home = new Entry(Entry.ROOT_ID, name, rows.newInodeId(), access, null);
        link(rows, home);
        return home;
      }
      if (home.isDirectory()
          && home.access().owner().equals(access.owner())
          && home.access().mode() == PRIVATE) {
        rows.lock(new Contents.Id(home.id()));
        return home;
      }
    }
  }

  private void link(Rows rows, Entry entry) {
    long now = clock.wallMillis();
    rows.put(requireNonNull(rows.lock(new Contents.Id(entry.parentId()))).withChildren(1, now));
    rows.insert(entry);
    FileAttributes file = entry.file();
    if (file == null) {
      Contents contents = rows.lock(new Contents.Id(entry.id()));
      if (contents == null) {
        rows.insert(Contents.ofNew(entry, now).withChildren(rows.countChildren(entry.id()), now));
      } else {
        rows.put(contents.movedTo(entry));
      }
    } else {
      rows.index(entry, now);
    }
  }

  private static Name numbered(String name, int attempt) {
    return Name.of(attempt == 0 ? name : name + "." + attempt);
  }
}
