package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.OpenFile;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows that lead from an open file's id to its entry. */
final class OpenFileCheck {
  private final Context context;

  OpenFileCheck(Context context) {
    this.context = context;
  }

  void visit(List<Entry> page) {
    List<Entry> open = page.stream().filter(OpenFileCheck::isOpen).toList();
    Map<Key<?>, OpenFile> found =
        context.scanner().peekAll(open.stream().map(file -> new OpenFile.Id(file.id())));
    for (Entry file : open) {
      if (!OpenFile.of(file).equals(found.get(new OpenFile.Id(file.id())))) {
        context.examiner().confirm(rows -> examineFile(rows, file));
      }
    }
  }

  void checkStrays() {
    for (List<OpenFile> page : context.scanner().pages(Range.of(OpenFile.TABLE))) {
      Map<Key<?>, Entry> files =
          context.scanner().peekAll(page.stream().map(OpenFileCheck::entryOf));
      for (OpenFile row : page) {
        if (!describes(row, files.get(entryOf(row)))) {
          context.examiner().confirm(rows -> examineRow(rows, row));
        }
      }
    }
  }

  private static @Nullable Damage examineFile(Rows rows, Entry seen) {
    Entry file = rows.lockAgain(seen);
    if (file == null || !isOpen(file)) {
      return null;
    }
    OpenFile right = OpenFile.of(file);
    if (right.equals(rows.lock(right.key()))) {
      return null;
    }
    return new Damage(
        Problem.MISSING_OPEN_FILE,
        file.key(),
        "the file is open, but no open-file row leads to it",
        () -> {
          rows.put(right);
          return "written anew";
        });
  }

  /** A file can be renamed away and back, so its entry is read again once the row is locked. */
  private static @Nullable Damage examineRow(Rows rows, OpenFile row) {
    if (describes(row, rows.lock(entryOf(row)))
        || !row.equals(rows.lock(row.key()))
        || describes(row, rows.lock(entryOf(row)))) {
      return null;
    }
    return new Damage(
        Problem.STRAY_OPEN_FILE,
        entryOf(row),
        "an open-file row puts inode " + row.fileId() + " here, where it is not open",
        () -> {
          rows.delete(row.key());
          return "row removed";
        });
  }

  private static boolean describes(OpenFile row, @Nullable Entry entry) {
    return entry != null && entry.id() == row.fileId() && isOpen(entry);
  }

  private static boolean isOpen(Entry entry) {
    FileAttributes file = entry.file();
    return file != null && file.isOpen();
  }

  private static Entry.Id entryOf(OpenFile row) {
    return new Entry.Id(row.parentId(), row.name());
  }
}
