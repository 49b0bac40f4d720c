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
import io.tidefs.internal.store.row.HotPage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The cached part of the namespace: all that this instance's territory holds, and of the
 * directories above it their entries. Rows are found by key and invalidated by path. Not
 * thread-safe.
 */
final class InodeTrie {
  private static final int SWEPT_PER_FILL = 256;
  private static final int MAX_RECORDED_LISTING = 256;

  private final long maxBytes;
  private final EvictionQueue queue = new EvictionQueue();
  private final Ghosts ghosts;

  /** Of the fill under way. A listing counts once, however many names it brings back. */
  private final Set<Directory> refetchedIn = new HashSet<>();

  /** Holds the root's entry, as any directory holds its children's. */
  private final Directory top = new Directory(Entry.ROOT.parentId(), null, Name.EMPTY);

  /** Every directory whose entry is cached. */
  private final Map<Long, Directory> directories = new HashMap<>();

  private final Map<Block.Id, Block> blocks = new HashMap<>();

  /**
   * The children of directories that have been cut off, which are still counted. Dropping those
   * takes time, which a rename should not wait for. A lookup by id may still find one below them,
   * but every answer starts from the root, and a directory that is learned again gets a new node.
   */
  private final Deque<Iterator<Child>> debris = new ArrayDeque<>();

  private Territory territory;
  private long bytes;
  private long refetched;

  InodeTrie(Territory territory, long maxBytes) {
    this.territory = territory;
    this.maxBytes = maxBytes;
    this.ghosts = new Ghosts(maxBytes);
  }

  /** Only for a trie that has just been emptied. */
  void moveTo(Territory newTerritory) {
    territory = newTerritory;
    ghosts.clear();
  }

  long bytes() {
    return bytes;
  }

  boolean hasRoomFor(long more) {
    return bytes + more <= maxBytes || !debris.isEmpty();
  }

  long refetched() {
    return refetched;
  }

  /**
   * Returns the row, or null if it is known to be absent.
   *
   * @throws NotAtHand if neither is known
   */
  @Nullable Row get(Key<?> key) {
    Row row = null;
    if (key instanceof Entry.Id id) {
      Directory parent = directory(id.parentId());
      Child child = parent.child(id.name());
      if (child == null && parent.lacks(id.name())) {
        return null;
      }
      row = known(child).use();
    } else if (key instanceof Contents.Id id) {
      row = directory(id.id()).contents;
    } else if (key instanceof Block.Id id) {
      row = blocks.get(id);
    }
    return known(row);
  }

  List<Entry> children(long directoryId, Name after, int limit) {
    return known(directory(directoryId).listing(after, limit));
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

  /** What is in use among the entries that have survived the longest, up to so many of those. */
  List<HotPage.Spot> hotSpots(int entries) {
    Map<Directory, List<Name>> used = new LinkedHashMap<>();
    queue
        .oldestFirst()
        .limit(entries)
        .filter(child -> child.used && !child.entry.isDirectory())
        .forEach(
            file ->
                used.computeIfAbsent(file.parent, key -> new ArrayList<>()).add(file.entry.name()));
    List<HotPage.Spot> spots = new ArrayList<>();
    used.forEach(
        (directory, names) -> {
          FsPath path = pathOf(directory);
          if (path != null) {
            boolean whole = directory.isListed() && directory.childCount() <= MAX_RECORDED_LISTING;
            spots.add(new HotPage.Spot(path, whole ? List.of() : names));
          }
        });
    return spots;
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
    refetched += refetchedIn.size();
    refetchedIn.clear();
    for (int i = 0; i < SWEPT_PER_FILL && !debris.isEmpty(); i++) {
      sweep();
    }
    evictToFit();
  }

  private void learn(Directory parent, Entry stored, Facts facts) {
    Entry entry = stored.thawed();
    Child known = parent.child(entry.name());
    if (known == null || !entry.equals(known.entry)) {
      if (known != null) {
        forget(parent, entry.name());
      }
      // What is left under this id comes from the debris.
      dropBelow(entry);
      Child child = new Child(parent, entry);
      edit(parent, () -> parent.learn(child));
      queue.add(child);
      bytes += Footprint.of(entry);
      if (ghosts.revive(entry)) {
        refetchedIn.add(parent);
      }
      if (entry.isDirectory()) {
        directories.put(entry.id(), new Directory(entry.id(), parent, entry.name()));
      }
    }
    forEachBlockKey(
        entry,
        key -> {
          Block block = facts.get(key);
          if (block != null) {
            dropBlock(key);
            blocks.put(key, block);
            bytes += Footprint.of(block);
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
    bytes -= parent.exceptionBytes();
    Child forgotten = parent.forget(name);
    bytes += parent.exceptionBytes();
    if (forgotten != null) {
      unlink(forgotten);
      dropBelow(forgotten.entry);
    }
  }

  private void unlink(Child child) {
    queue.remove(child);
    bytes -= Footprint.of(child.entry);
  }

  private void dropBlock(Block.Id key) {
    Block block = blocks.remove(key);
    bytes -= block == null ? 0 : Footprint.of(block);
  }

  private void dropBelow(Entry entry) {
    forEachBlockKey(entry, this::dropBlock);
    Directory directory = entry.isDirectory() ? directories.remove(entry.id()) : null;
    if (directory != null) {
      bytes -= directory.exceptionBytes();
      debris.add(directory.children());
    }
  }

  /** Drops one entry of the debris. */
  private void sweep() {
    if (!debris.element().hasNext()) {
      debris.remove();
      return;
    }
    Child child = debris.element().next();
    unlink(child);
    Directory node = directories.get(child.entry.id());
    if (node == null || child.parent.equals(node.parent)) {
      dropBelow(child.entry);
    }
  }

  private void evictToFit() {
    while (bytes > maxBytes) {
      if (!debris.isEmpty()) {
        sweep();
        continue;
      }
      Child cold = queue.nextCold();
      if (cold == null) {
        return;
      }
      // A directory goes only after all that is below it.
      if (!cold.entry.isDirectory() || nodeOf(cold.entry).childCount() == 0) {
        edit(cold.parent, cold.parent::forgetAbsences);
        forget(cold.parent, cold.entry.name());
        ghosts.evicted(cold.entry);
      }
    }
  }

  private void edit(Directory directory, Runnable change) {
    bytes -= directory.exceptionBytes();
    change.run();
    bytes += directory.exceptionBytes();
  }

  private @Nullable Directory find(FsPath path) {
    Directory directory = top;
    for (FsPath step : path.lineage()) {
      Child child = directory.child(step.name());
      directory = child == null ? null : directories.get(child.entry.id());
      if (directory == null) {
        return null;
      }
    }
    return directory;
  }

  /** Null for one that has been cut off. */
  private @Nullable FsPath pathOf(Directory directory) {
    Deque<Name> names = new ArrayDeque<>();
    for (Directory step = directory; step.id != Entry.ROOT_ID; step = requireNonNull(step.parent)) {
      names.push(step.name);
    }
    FsPath path = FsPath.ROOT;
    for (Name name : names) {
      path = path.child(name);
    }
    return directory.equals(find(path)) ? path : null;
  }

  private Directory nodeOf(Entry directory) {
    return requireNonNull(directories.get(directory.id()));
  }

  private Directory directory(long id) {
    return id == top.id ? top : known(directories.get(id));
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
