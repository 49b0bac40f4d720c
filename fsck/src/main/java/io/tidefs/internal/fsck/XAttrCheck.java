package io.tidefs.internal.fsck;

import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Marks;
import io.tidefs.internal.store.row.XAttrRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry that counts more extended attributes than there are makes all of them unusable. */
final class XAttrCheck {
  private XAttrCheck() {}

  static void visit(Context context, List<Entry> page) {
    for (Entry entry : page) {
      List<XAttrRow.Id> keys = entry.xattrKeys();
      if (!keys.isEmpty() && context.scanner().peekAll(keys.stream()).size() < keys.size()) {
        context.examiner().confirm(rows -> examine(rows, entry));
      }
    }
  }

  private static @Nullable Damage examine(Rows rows, Entry seen) {
    Entry entry = rows.lockAgain(seen);
    if (entry == null) {
      return null;
    }
    List<XAttrRow> left = rows.lockAll(entry.xattrKeys());
    Marks marks = entry.marks();
    if (left.size() == marks.xattrCount()) {
      return null;
    }
    return new Damage(
        Problem.MISSING_XATTR,
        entry.key(),
        left.size() + " of " + marks.xattrCount() + " extended attributes are left",
        () -> {
          left.forEach(row -> rows.delete(row.key()));
          for (int i = 0; i < left.size(); i++) {
            rows.put(new XAttrRow(entry.id(), i, left.get(i).attribute()));
          }
          rows.put(entry.with(marks.withXAttrs(left.size(), marks.closedToSuperuser())));
          return "those kept";
        });
  }
}
