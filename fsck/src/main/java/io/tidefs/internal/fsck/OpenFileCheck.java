package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.OpenFile;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows that list the open files and their holders. */
final class OpenFileCheck {
  private final Context context;

  OpenFileCheck(Context context) {
    this.context = context;
  }

  void visit(List<Entry> page) {
    List<Entry> open = page.stream().filter(entry -> holderOf(entry) != null).toList();
    Map<Key<?>, OpenFile> found =
        context.scanner().peekAll(open.stream().map(file -> new OpenFile.Id(file.id())));
    for (Entry file : open) {
      if (!describes(found.get(new OpenFile.Id(file.id())), file)) {
        context.examiner().confirm(rows -> examineFile(rows, file));
      }
    }
  }

  /** To follow the check of file names, by which it finds the entries. */
  void checkStrays() {
    Scanner scanner = context.scanner();
    for (List<OpenFile> page : scanner.pages(Range.of(OpenFile.TABLE))) {
      Map<Key<?>, FileName> names = scanner.peekAll(page.stream().map(OpenFileCheck::nameOf));
      Map<Key<?>, Entry> files = scanner.peekAll(names.values().stream().map(FileName::entry));
      for (OpenFile row : page) {
        FileName name = names.get(nameOf(row));
        if (name == null || !describes(row, files.get(name.entry()))) {
          context.examiner().confirm(rows -> examineRow(rows, row));
        }
      }
    }
  }

  private @Nullable Damage examineFile(Rows rows, Entry seen) {
    Entry file = rows.lockAgain(seen);
    if (file == null
        || holderOf(file) == null
        || describes(rows.lock(new OpenFile.Id(file.id())), file)) {
      return null;
    }
    return new Damage(
        Problem.MISSING_OPEN_FILE,
        file.key(),
        "the file is open, but no open-file row says so",
        () -> {
          rows.put(OpenFile.of(file, context.clock().wallMillis()));
          return "written anew";
        });
  }

  /** With these two rows locked, the file can be neither moved nor closed. */
  private static @Nullable Damage examineRow(Rows rows, OpenFile row) {
    if (!row.equals(rows.lock(row.key()))) {
      return null;
    }
    FileName name = rows.lock(nameOf(row));
    Entry file = name == null ? null : rows.peek(name.entry());
    if (file != null && file.id() == row.fileId() && holderOf(file) != null) {
      return null;
    }
    return new Damage(
        Problem.STRAY_OPEN_FILE,
        name == null ? null : name.entry(),
        "an open-file row stands for inode " + row.fileId() + ", which is not an open file",
        () -> {
          rows.delete(row.key());
          return "row removed";
        });
  }

  private static boolean describes(@Nullable OpenFile row, @Nullable Entry entry) {
    return row != null
        && entry != null
        && entry.id() == row.fileId()
        && row.holder().equals(holderOf(entry));
  }

  private static @Nullable String holderOf(Entry entry) {
    FileAttributes file = entry.file();
    return file == null ? null : file.holder();
  }

  private static FileName.Id nameOf(OpenFile row) {
    return new FileName.Id(row.fileId());
  }
}
