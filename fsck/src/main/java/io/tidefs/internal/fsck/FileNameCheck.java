package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileName;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows that lead from a file's id to its entry. */
final class FileNameCheck {
  private final Context context;

  FileNameCheck(Context context) {
    this.context = context;
  }

  void visit(List<Entry> page) {
    List<Entry> files = page.stream().filter(entry -> !entry.isDirectory()).toList();
    Map<Key<?>, FileName> found =
        context.scanner().peekAll(files.stream().map(file -> new FileName.Id(file.id())));
    for (Entry file : files) {
      if (!FileName.of(file).equals(found.get(new FileName.Id(file.id())))) {
        context.examiner().confirm(rows -> examineFile(rows, file));
      }
    }
  }

  void checkStrays() {
    for (List<FileName> page : context.scanner().pages(Range.of(FileName.TABLE))) {
      Map<Key<?>, Entry> files = context.scanner().peekAll(page.stream().map(FileName::entry));
      for (FileName row : page) {
        if (!describes(row, files.get(row.entry()))) {
          context.examiner().confirm(rows -> examineRow(rows, row));
        }
      }
    }
  }

  /** A row that leads to another entry of the same inode is left to the check for duplicates. */
  private static @Nullable Damage examineFile(Rows rows, Entry seen) {
    Entry file = rows.lockAgain(seen);
    if (file == null) {
      return null;
    }
    FileName row = rows.lock(new FileName.Id(file.id()));
    if (row != null && describes(row, rows.lock(row.entry()))) {
      return null;
    }
    return new Damage(
        Problem.MISSING_FILE_NAME,
        file.key(),
        "no row leads from inode " + file.id() + " to this name",
        () -> {
          rows.put(FileName.of(file));
          return "written anew";
        });
  }

  /** A file can be renamed away and back, so its entry is read again once the row is locked. */
  private static @Nullable Damage examineRow(Rows rows, FileName row) {
    if (describes(row, rows.lock(row.entry()))
        || !row.equals(rows.lock(row.key()))
        || describes(row, rows.lock(row.entry()))) {
      return null;
    }
    return new Damage(
        Problem.STRAY_FILE_NAME,
        row.entry(),
        "a row puts inode " + row.fileId() + " here, where it is not",
        () -> {
          rows.delete(row.key());
          return "row removed";
        });
  }

  private static boolean describes(FileName row, @Nullable Entry entry) {
    return entry != null && entry.id() == row.fileId() && !entry.isDirectory();
  }
}
