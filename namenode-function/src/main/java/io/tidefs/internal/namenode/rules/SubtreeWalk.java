package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads everything below a directory, each inode after its parent. Small directories share a round
 * trip, and what it holds is at most a page of directories for each level of depth.
 */
final class SubtreeWalk {
  private static final int PAGE_ENTRIES = 1000;

  record Found(Inode parent, Inode child) {}

  /** The rest of a directory. The range has room for one more than is expected, to show the end. */
  private record Unread(Inode directory, Range<Entry> range) {}

  private final Transaction store;
  private final boolean still;
  private final Deque<Unread> unread = new ArrayDeque<>();

  /** If the subtree is being held {@code still}, it misses nothing of the last commits there. */
  SubtreeWalk(Transaction store, Inode top, boolean still) {
    this.store = store;
    this.still = still;
    push(top, null, PAGE_ENTRIES);
  }

  boolean hasMore() {
    return !unread.isEmpty();
  }

  List<Found> nextPage() {
    List<Unread> turn = new ArrayList<>();
    int room = PAGE_ENTRIES;
    while (hasMore() && unread.element().range.limit() <= room) {
      room -= unread.element().range.limit();
      turn.add(unread.pop());
    }
    List<List<Entry>> scans = store.scanAll(turn.stream().map(Unread::range).toList());

    List<Found> page = new ArrayList<>();
    for (int i = 0; i < turn.size(); i++) {
      Inode directory = turn.get(i).directory;
      List<Entry> entries = scans.get(i);
      entries.forEach(entry -> page.add(new Found(directory, directory.child(entry))));
      if (entries.size() == turn.get(i).range.limit()) {
        push(directory, entries.get(entries.size() - 1).key(), PAGE_ENTRIES);
      }
    }
    descend(page.stream().map(Found::child).filter(Inode::isDirectory).toList());
    return page;
  }

  private void descend(List<Inode> directories) {
    Map<Key<?>, Row> counts =
        store.read(
            directories.stream()
                .map(directory -> new Read(new Contents.Id(directory.id()), Lock.NONE))
                .toList());
    for (Inode directory : directories) {
      // This row can be a commit behind, or yet to show. Locking it could deadlock with a writer.
      int children =
          counts.get(new Contents.Id(directory.id())) instanceof Contents contents
              ? contents.childCount()
              : 0;
      if (still || children > 0) {
        push(directory, null, Math.min(children + 1, PAGE_ENTRIES));
      }
    }
  }

  private void push(Inode directory, Entry.@Nullable Id after, int limit) {
    Range<Entry> range = Range.of(Entry.TABLE, directory.id()).after(after).limit(limit);
    unread.push(new Unread(directory, still ? range.onceSettled() : range));
  }
}
