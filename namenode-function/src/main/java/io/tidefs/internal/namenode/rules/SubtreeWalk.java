package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Visits everything below a directory, holding one page of entries for each level of depth. */
final class SubtreeWalk {
  private static final int PAGE_ENTRIES = 512;

  private final Transaction store;
  private final Inode directory;
  private Iterator<Entry> page = Collections.emptyIterator();
  private @Nullable Range<Entry> nextPage;

  private SubtreeWalk(Transaction store, Inode directory) {
    this.store = store;
    this.directory = directory;
    this.nextPage = Range.of(Entry.TABLE, directory.id()).limit(PAGE_ENTRIES);
  }

  /** Hands over each inode below {@code top} after its parent, and with it. */
  static void visit(Transaction store, Inode top, BiConsumer<Inode, Inode> parentAndChild) {
    Deque<SubtreeWalk> levels = new ArrayDeque<>(List.of(new SubtreeWalk(store, top)));
    while (!levels.isEmpty()) {
      SubtreeWalk level = levels.element();
      Inode child = level.next();
      if (child == null) {
        levels.pop();
        continue;
      }
      parentAndChild.accept(level.directory, child);
      if (child.isDirectory()) {
        levels.push(new SubtreeWalk(store, child));
      }
    }
  }

  private @Nullable Inode next() {
    if (!page.hasNext() && nextPage != null) {
      List<Entry> entries = store.scan(nextPage);
      page = entries.iterator();
      nextPage =
          entries.size() < PAGE_ENTRIES
              ? null
              : nextPage.after(entries.get(PAGE_ENTRIES - 1).key());
    }
    return page.hasNext() ? directory.child(page.next()) : null;
  }
}
