package io.tidefs.internal.namenode.cache;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.rules.NotAtHand;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The cached part of the namespace: all that this instance's territory holds, and of the
 * directories above it their entries. Rows are found by key and invalidated by path. Not
 * thread-safe.
 */
final class InodeTrie {
  private static final int SWEPT_PER_FILL = 256;

  private final Territory territory;
  private final int maxRows;

  /** Holds the root's entry, as any directory holds its children's. */
  private final Directory top = new Directory(Entry.ROOT.parentId(), null, Name.EMPTY);

  /** Every directory whose entry is cached, next to be evicted first. */
  private final Map<Long, Directory> directories = new LinkedHashMap<>();

  private final Map<Block.Id, Block> blocks = new HashMap<>();

  /**
   * Directories that have been cut off, and whose rows are still counted. Dropping those takes
   * time, which a rename should not wait for. A lookup by id may still find one below them, but
   * every answer starts from the root, and a directory that is learned again gets a new node.
   */
  private final Deque<Directory> debris = new ArrayDeque<>();

  private int names;

  InodeTrie(Territory territory, int maxRows) {
    this.territory = territory;
    this.maxRows = maxRows;
  }

  int rows() {
    return names + blocks.size();
  }

  /**
   * Returns the row, or null if it is known to be absent.
   *
   * @throws NotAtHand if neither is known
   */
  @Nullable Row get(Key<?> key) {
    Row row = null;
    if (key instanceof Entry.Id id) {
      Directory parent = use(id.parentId());
      row = parent.child(id.name());
      if (row == null && parent.lacks(id.name())) {
        return null;
      }
    } else if (key instanceof Contents.Id id) {
      row = use(id.id()).contents;
    } else if (key instanceof Block.Id id) {
      row = blocks.get(id);
    }
    return known(row);
  }

  List<Entry> children(long directoryId, Name after, int limit) {
    return known(use(directoryId).listing(after, limit));
  }

  List<FsPath> doubtsIn(FsPath path, int limit) {
    Directory directory = find(path);
    return directory == null
        ? List.of()
        : directory
            .doubts(child -> child.isDirectory() && nodeOf(child).contents == null)
            .limit(limit)
            .map(path::child)
            .toList();
  }

  void invalidate(Invalidation invalidation) {
    FsPath path = invalidation.path();
    if (invalidation.scope() == Invalidation.Scope.CONTENTS) {
      Directory directory = find(path);
      if (directory != null) {
        directory.contents = null;
      }
    } else {
      Directory parent = path.isRoot() ? top : find(path.parent());
      if (parent != null) {
        forget(parent, path.name());
      }
    }
  }

  /** Takes in the facts that can be reached from the root and that the ticket still vouches for. */
  void install(Facts facts, Ticket ticket) {
    record Visit(Directory directory, FsPath path) {}
    Entry root = facts.get(Entry.ROOT);
    if (root == null || !ticket.vouchesForEntry(FsPath.ROOT)) {
      return;
    }
    learn(top, root, facts);
    Deque<Visit> visits = new ArrayDeque<>(List.of(new Visit(nodeOf(root), FsPath.ROOT)));
    while (!visits.isEmpty()) {
      Visit visit = visits.pop();
      Directory directory = visit.directory;
      boolean owned = territory.ownsChildrenOf(visit.path);
      for (Name name : facts.namesIn(directory.id)) {
        Entry entry = facts.get(new Entry.Id(directory.id, name));
        FsPath path = visit.path.child(name);
        if (!ticket.vouchesForEntry(path)) {
          continue;
        }
        if (entry != null && entry.isDirectory()) {
          learn(directory, entry, facts);
          visits.push(new Visit(nodeOf(entry), path));
        } else if (owned && entry != null) {
          learn(directory, entry, facts);
        } else if (owned) {
          edit(directory, () -> directory.learnAbsent(name));
        }
      }
      Contents contents = facts.get(new Contents.Id(directory.id));
      if (contents != null && ticket.vouchesForContents(visit.path)) {
        learnContents(directory, visit.path, contents);
      }
    }
    for (int i = 0; i < SWEPT_PER_FILL && !debris.isEmpty(); i++) {
      sweep();
    }
    evictToFit();
  }

  private void learn(Directory parent, Entry stored, Facts facts) {
    Entry entry = stored.thawed();
    if (!entry.equals(parent.child(entry.name()))) {
      forget(parent, entry.name());
      // What is left under this id comes from the debris.
      dropBelow(entry);
      edit(parent, () -> parent.learn(entry));
      if (entry.isDirectory()) {
        directories.put(entry.id(), new Directory(entry.id(), parent, entry.name()));
      }
    }
    forEachBlockKey(
        entry,
        key -> {
          Block block = facts.get(key);
          if (block != null) {
            blocks.put(key, block);
          }
        });
  }

  private void learnContents(Directory directory, FsPath path, Contents contents) {
    if (territory.ownsContentsOf(path)) {
      directory.contents = contents;
    }
    if (territory.ownsChildrenOf(path)) {
      edit(directory, () -> directory.learnCount(contents.childCount()));
    }
  }

  /** Forgets a name, and cuts off all that is below it. */
  private void forget(Directory parent, Name name) {
    Entry forgotten = parent.child(name);
    edit(parent, () -> parent.forget(name));
    if (forgotten != null) {
      dropBelow(forgotten);
    }
  }

  private void dropBelow(Entry entry) {
    forEachBlockKey(entry, blocks::remove);
    Directory directory = entry.isDirectory() ? directories.remove(entry.id()) : null;
    if (directory != null) {
      debris.add(directory);
    }
  }

  /** Drops one entry of the debris. */
  private void sweep() {
    Directory directory = debris.element();
    edit(directory, directory::forgetAbsences);
    Entry child = directory.anyChild();
    if (child == null) {
      debris.remove();
      return;
    }
    edit(directory, () -> directory.forget(child.name()));
    Directory node = directories.get(child.id());
    if (node == null || directory.equals(node.parent)) {
      dropBelow(child);
    }
  }

  /** Evicts by the clock algorithm, a directory's files at a time, and directories from below. */
  private void evictToFit() {
    while (rows() > maxRows && !(debris.isEmpty() && directories.isEmpty())) {
      if (debris.isEmpty()) {
        evict(directories.values().iterator().next());
      } else {
        sweep();
      }
    }
  }

  private void evict(Directory oldest) {
    directories.remove(oldest.id);
    directories.put(oldest.id, oldest);
    if (oldest.used) {
      oldest.used = false;
    } else if (oldest.children().stream().anyMatch(Entry::isDirectory)) {
      edit(oldest, oldest::forgetAbsences);
      oldest.children().stream()
          .filter(child -> !child.isDirectory())
          .toList()
          .forEach(file -> forget(oldest, file.name()));
    } else {
      forget(requireNonNull(oldest.parent), oldest.name);
    }
  }

  private void edit(Directory directory, Runnable change) {
    names -= directory.names();
    change.run();
    names += directory.names();
  }

  private @Nullable Directory find(FsPath path) {
    Directory directory = top;
    for (FsPath step : path.lineage()) {
      Entry entry = directory.child(step.name());
      directory = entry == null ? null : directories.get(entry.id());
      if (directory == null) {
        return null;
      }
    }
    return directory;
  }

  /** Filling a directory is not using it, so one that is read just once is the first to go. */
  private Directory nodeOf(Entry directory) {
    return requireNonNull(directories.get(directory.id()));
  }

  private Directory use(long id) {
    Directory directory = id == top.id ? top : known(directories.get(id));
    if (!directory.used) {
      directory.used = true;
    }
    return directory;
  }

  private static void forEachBlockKey(Entry entry, Consumer<Block.Id> action) {
    int count = entry.file() == null ? 0 : entry.file().blockCount();
    for (int ordinal = 0; ordinal < count; ordinal++) {
      action.accept(new Block.Id(entry.id(), ordinal));
    }
  }

  private static <T> T known(@Nullable T value) {
    if (value == null) {
      throw new NotAtHand();
    }
    return value;
  }
}
