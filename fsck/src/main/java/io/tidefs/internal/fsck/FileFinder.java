package io.tidefs.internal.fsck;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Orphan;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/**
 * Finds files' entries by id. Nothing leads from a closed file to its name, and a rename can carry
 * it from ahead of a scan to behind it, so a file that one scan misses is chased through the
 * directories that have changed since.
 */
final class FileFinder {
  // A file that never rests escapes a round about one time in three.
  private static final int FRUITLESS_ROUNDS = 20;
  // For instances' clocks, and for the time between a rename's timestamp and its commit.
  private static final Duration SLACK = Duration.ofSeconds(10);

  private final Scanner scanner;
  private final Clock clock;
  private final LongPredicate stillWanted;
  private final Consumer<Entry> found;
  private IdSet wanted;

  private FileFinder(
      Context context, IdSet files, LongPredicate stillWanted, Consumer<Entry> found) {
    this.scanner = context.scanner();
    this.clock = context.clock();
    this.stillWanted = stillWanted;
    this.found = found;
    this.wanted = files.filter(stillWanted);
  }

  /**
   * Hands over each file's entry once, and returns the files that have none.
   *
   * @param stillWanted false for a file that has been deleted meanwhile
   */
  static IdSet find(
      Context context, IdSet files, LongPredicate stillWanted, Consumer<Entry> found) {
    return new FileFinder(context, files, stillWanted, found).search();
  }

  /** As {@link #find}, for files that matter only while they have blocks. */
  static IdSet findOwners(Context context, IdSet files, Consumer<Entry> found) {
    Scanner scanner = context.scanner();
    return find(
        context,
        files,
        file ->
            scanner.peek(new Orphan.Id(file)) == null
                && !scanner.page(Range.of(Block.TABLE, file).limit(1)).isEmpty(),
        found);
  }

  private IdSet search() {
    long lastStart = clock.wallMillis();
    look(Range.of(Entry.TABLE));
    for (int fruitless = 0; fruitless < FRUITLESS_ROUNDS; ) {
      wanted = wanted.filter(stillWanted);
      long before = wanted.size();
      long since = lastStart - SLACK.toMillis();
      lastStart = clock.wallMillis();
      if (before == 0 || !lookInChanged(since)) {
        break;
      }
      fruitless = wanted.size() < before ? 0 : fruitless + 1;
    }
    // A directory's time can be set back, so the last word is not left to it.
    look(Range.of(Entry.TABLE));
    return wanted.filter(stillWanted);
  }

  /** Returns whether any directory has changed. */
  private boolean lookInChanged(long since) {
    boolean any = false;
    for (Contents directory : scanner.rows(Range.of(Contents.TABLE))) {
      if (directory.mtime() >= since) {
        any = true;
        look(Range.of(Entry.TABLE, directory.id()));
      }
    }
    return any;
  }

  private void look(Range<Entry> range) {
    if (wanted.isEmpty()) {
      return;
    }
    for (List<Entry> page : scanner.pages(range)) {
      page.stream()
          .filter(entry -> !entry.isDirectory() && wanted.remove(entry.id()))
          .forEach(found);
      if (wanted.isEmpty()) {
        return;
      }
    }
  }
}
