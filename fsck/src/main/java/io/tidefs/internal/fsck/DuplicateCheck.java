package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.Orphan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Inodes that are in two places: under two names, or under a name and in the reaper's queue. */
final class DuplicateCheck {
  private final Context context;
  private final IdSet deleted = new IdSet();
  private final IdSet seen = new IdSet();
  private final IdSet seenTwice = new IdSet();

  DuplicateCheck(Context context, LongConsumer everyOrphan) {
    this.context = context;
    for (Orphan orphan : context.scanner().rows(Range.of(Orphan.TABLE))) {
      deleted.add(orphan.id());
      everyOrphan.accept(orphan.id());
    }
  }

  void visit(List<Entry> page) {
    for (Entry entry : page) {
      (seen.contains(entry.id()) ? seenTwice : seen).add(entry.id());
      if (deleted.contains(entry.id())) {
        context.examiner().confirm(rows -> examineDeleted(rows, entry));
      }
    }
  }

  /** Most were only renamed during the scan. Another scan finds the names of the rest. */
  void finish() {
    if (seenTwice.isEmpty()) {
      return;
    }
    Map<Long, List<Entry>> names = new HashMap<>();
    for (Entry entry : context.scanner().rows(Range.of(Entry.TABLE))) {
      if (seenTwice.contains(entry.id())) {
        names.computeIfAbsent(entry.id(), id -> new ArrayList<>()).add(entry);
      }
    }
    names.values().stream().filter(entries -> entries.size() > 1).forEach(this::confirm);
  }

  private void confirm(List<Entry> entries) {
    Lineage lineage = context.lineage();
    Entry.Id pointedAt = lineage.entryOf(entries.get(0).id());
    Entry keeper =
        Collections.min(
            entries,
            Comparator.comparing((Entry entry) -> !entry.isDirectory())
                .thenComparing(entry -> !entry.isDirectory() && blockCount(entry) == 0)
                .thenComparing(lineage::standingOf)
                .thenComparing(entry -> !entry.key().equals(pointedAt))
                .thenComparing(entry -> -blockCount(entry)));
    String kept = lineage.pathOf(keeper.key());
    for (Entry extra : entries) {
      if (!extra.equals(keeper)) {
        context.examiner().confirm(rows -> examine(rows, keeper, kept, extra));
      }
    }
  }

  private @Nullable Damage examine(Rows rows, Entry keeper, String kept, Entry extra) {
    rows.lockAll(Stream.of(extra.parentId(), extra.id()).sorted().map(Contents.Id::new).toList());
    List<Entry> both =
        rows.lockAll(Stream.of(keeper.key(), extra.key()).sorted(Key.ORDER).toList());
    if (both.stream().filter(entry -> entry.id() == keeper.id()).count() < 2) {
      return null;
    }
    boolean isEmptyFile = !extra.isDirectory() && blockCount(extra) == 0;
    return new Damage(
            Problem.DUPLICATE_ENTRY,
            extra.key(),
            "inode " + extra.id() + " is also " + kept,
            () -> {
              pointAt(rows, keeper);
              return isEmptyFile ? renumber(rows, extra) : removeName(rows, extra);
            })
        .repairableIf(
            both.containsAll(List.of(keeper, extra))
                && (isEmptyFile || keeper.isDirectory() == extra.isDirectory()));
  }

  /** A file with no blocks shares nothing with the other, so both can stay. */
  private String renumber(Rows rows, Entry file) {
    Entry own =
        new Entry(file.parentId(), file.name(), rows.newInodeId(), file.access(), file.file());
    rows.put(own);
    rows.index(own, context.clock().wallMillis());
    return "made inode " + own.id();
  }

  private static String removeName(Rows rows, Entry extra) {
    rows.unlink(extra);
    return "this name removed, the other kept";
  }

  /** Makes the inode's id lead to this one of its names. */
  private static void pointAt(Rows rows, Entry keeper) {
    if (!keeper.isDirectory()) {
      rows.put(FileName.of(keeper));
      return;
    }
    Contents contents = rows.lock(new Contents.Id(keeper.id()));
    if (contents != null) {
      rows.put(contents.movedTo(keeper));
    }
  }

  private static @Nullable Damage examineDeleted(Rows rows, Entry entry) {
    Orphan.Id orphan = new Orphan.Id(entry.id());
    if (rows.lockAgain(entry) == null || rows.lock(orphan) == null) {
      return null;
    }
    return new Damage(
        Problem.STRAY_ORPHAN,
        entry.key(),
        "inode " + entry.id() + " has a name, yet waits to be reaped",
        () -> {
          rows.delete(orphan);
          return "taken off the reaper's queue";
        });
  }

  private static int blockCount(Entry entry) {
    FileAttributes file = entry.file();
    return file == null ? 0 : file.blockCount();
  }
}
