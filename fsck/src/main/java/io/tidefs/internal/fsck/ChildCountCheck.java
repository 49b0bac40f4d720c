package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Orphan;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Child counts. Entries and contents rows both come in the order of their directories' ids. */
final class ChildCountCheck {
  /** Writers wait while a directory is counted under its lock, so a larger one is not. */
  static final int MOST_UNDER_LOCK = 20_000;

  private static final int UNLOCKED_COUNTS = 4;

  private final Context context;
  private final Consumer<Contents> everyRow;
  private final Iterator<Contents> contents;
  private final IdSet small = new IdSet();
  private final IdSet large = new IdSet();
  private @Nullable Contents current;
  private long children;

  /** Hands each contents row to {@code everyRow}, in order, to spare others a scan. */
  ChildCountCheck(Context context, Consumer<Contents> everyRow) {
    this.context = context;
    this.everyRow = everyRow;
    this.contents = context.scanner().rows(Range.of(Contents.TABLE)).iterator();
    this.current = contents.hasNext() ? contents.next() : null;
  }

  void visit(List<Entry> page) {
    for (Entry entry : page) {
      while (current != null && current.id() < entry.parentId()) {
        leave(current);
      }
      if (current != null && current.id() == entry.parentId()) {
        children++;
      }
    }
  }

  /** To follow the visit of every entry. */
  void finish() {
    while (current != null) {
      leave(current);
    }
    small.forEach(id -> context.examiner().confirm(rows -> countUnderLock(rows, id)));
    large.forEach(this::countWithoutLock);
  }

  private void leave(Contents directory) {
    everyRow.accept(directory);
    if (children != directory.childCount()) {
      (children > MOST_UNDER_LOCK ? large : small).add(directory.id());
    }
    children = 0;
    current = contents.hasNext() ? contents.next() : null;
  }

  private static @Nullable Damage countUnderLock(Rows rows, long id) {
    Contents directory = rows.lock(new Contents.Id(id));
    return directory == null || rows.isDeleted(id)
        ? null
        : judge(rows, directory, rows.countChildren(id));
  }

  /** Believes two equal counts in a row, if the contents row has stood still through both. */
  private void countWithoutLock(long id) {
    Contents.Id key = new Contents.Id(id);
    Contents before = null;
    int countedBefore = -1;
    for (int attempt = 0; attempt < UNLOCKED_COUNTS; attempt++) {
      Contents directory = context.scanner().peek(key);
      if (directory == null || context.scanner().peek(new Orphan.Id(id)) != null) {
        return;
      }
      int counted = count(id);
      if (directory.equals(context.scanner().peek(key))) {
        if (counted == directory.childCount()) {
          return;
        }
        if (directory.equals(before) && counted == countedBefore) {
          context
              .examiner()
              .confirm(
                  rows ->
                      directory.equals(rows.lock(key)) ? judge(rows, directory, counted) : null);
          return;
        }
      }
      before = directory;
      countedBefore = counted;
    }
    context
        .examiner()
        .note(
            Problem.UNCHECKED,
            context.lineage().entryOf(id),
            "the directory is too large to count under a lock, and too busy to count without");
  }

  private int count(long id) {
    int count = 0;
    for (List<Entry> page : context.scanner().pages(Range.of(Entry.TABLE, id))) {
      count += page.size();
    }
    return count;
  }

  /** The reaper takes children away and leaves the count, so that is ruled out after counting. */
  private static @Nullable Damage judge(Rows rows, Contents directory, int counted) {
    if (counted == directory.childCount() || rows.isDeleted(directory.id())) {
      return null;
    }
    return new Damage(
        Problem.WRONG_CHILD_COUNT,
        Lineage.entryOf(directory),
        "the child count is %s, but there are %s".formatted(directory.childCount(), counted),
        () -> {
          rows.put(directory.withChildren(counted - directory.childCount(), directory.mtime()));
          return "set to " + counted;
        });
  }
}
