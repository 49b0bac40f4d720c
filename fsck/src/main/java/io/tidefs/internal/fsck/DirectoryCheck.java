package io.tidefs.internal.fsck;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each directory's entry against its contents row, and what hangs below no entry at all. */
final class DirectoryCheck {
  private final Context context;
  private final IdSet withEntry = new IdSet();
  private final IdSet withChildren = new IdSet();
  private final List<Entry> besideRoot = new ArrayList<>();

  DirectoryCheck(Context context) {
    this.context = context;
  }

  void checkRoot() {
    context.examiner().confirm(this::examineRoot);
  }

  void visit(List<Entry> page) {
    for (Entry entry : page) {
      if (entry.parentId() != Entry.ROOT.parentId()) {
        withChildren.add(entry.parentId());
      } else if (!entry.key().equals(Entry.ROOT)) {
        besideRoot.add(entry);
      }
    }
    List<Entry> directories = page.stream().filter(Entry::isDirectory).toList();
    Map<Key<?>, Contents> contents =
        context.scanner().peekAll(directories.stream().map(each -> new Contents.Id(each.id())));
    for (Entry directory : directories) {
      context.tally().directories++;
      withEntry.add(directory.id());
      Contents own = contents.get(new Contents.Id(directory.id()));
      boolean agrees = own != null && Lineage.entryOf(own).equals(directory.key());
      if (!agrees && context.examiner().confirm(rows -> examineEntry(rows, directory))) {
        context.lineage().correct(directory);
      }
    }
  }

  /** To follow the visit of every entry. */
  void checkUnreachable() {
    IdSet suspects = withChildren.filter(id -> !withEntry.contains(id));
    for (Contents contents : context.scanner().rows(Range.of(Contents.TABLE))) {
      if (!withEntry.contains(contents.id())) {
        suspects.add(contents.id());
      }
    }
    // The root's own check has spoken for it.
    suspects.remove(Entry.ROOT_ID);
    suspects.forEach(
        id -> {
          List<Entry> child = context.scanner().page(Range.of(Entry.TABLE, id).limit(1));
          context.examiner().confirm(rows -> examineNameless(rows, id, child));
        });
    besideRoot.forEach(entry -> context.examiner().confirm(rows -> examineBeside(rows, entry)));
  }

  private @Nullable Damage examineRoot(Rows rows) {
    Entry root = rows.lock(Entry.ROOT);
    if (root != null && root.isDirectory() && root.id() == Entry.ROOT_ID) {
      return null;
    }
    Access superuser = context.lostAndFound().access();
    return new Damage(
        Problem.UNREACHABLE,
        Entry.ROOT,
        "the root's entry is missing or names another inode",
        () -> {
          Access access =
              root != null ? root.access() : new Access(0755, superuser.owner(), superuser.group());
          rows.put(new Entry(Entry.ROOT.parentId(), Name.EMPTY, Entry.ROOT_ID, access, null));
          return "written anew";
        });
  }

  private @Nullable Damage examineEntry(Rows rows, Entry seen) {
    Contents contents = rows.lock(new Contents.Id(seen.id()));
    Entry entry = rows.lockAgain(seen);
    if (entry == null) {
      return null;
    }
    if (contents == null) {
      return new Damage(
          Problem.MISSING_CONTENTS,
          entry.key(),
          "the directory has no contents row",
          () -> {
            long now = context.clock().wallMillis();
            rows.insert(
                Contents.ofNew(entry, now).withChildren(rows.countChildren(entry.id()), now));
            return "written anew";
          });
    }
    // If it leads to another entry of the same directory, that is for the check of duplicates.
    if (leadsToEntry(rows, contents)) {
      return null;
    }
    return new Damage(
        Problem.WRONG_CONTENTS,
        entry.key(),
        "the directory's contents row gives it another parent or name",
        () -> {
          rows.put(contents.movedTo(entry));
          return "pointed at this entry";
        });
  }

  /** The lock on the contents row keeps the directory from being renamed, or reaped to the end. */
  private @Nullable Damage examineNameless(Rows rows, long id, List<Entry> firstChild) {
    Contents contents = rows.lock(new Contents.Id(id));
    boolean suspect =
        contents == null
            ? firstChild.stream().anyMatch(child -> rows.lockAgain(child) != null)
            : !leadsToEntry(rows, contents);
    if (!suspect || rows.isDeleted(id)) {
      return null;
    }
    Entry.Id formerly = contents == null ? null : Lineage.entryOf(contents);
    if (contents != null && rows.countChildren(id) == 0) {
      return new Damage(
          Problem.STRAY_CONTENTS,
          formerly,
          "directory " + id + " has a contents row, but no entry and no children",
          () -> {
            rows.delete(contents.key());
            return "row removed";
          });
    }
    return new Damage(
        Problem.UNREACHABLE,
        formerly,
        "directory " + id + " has children, but no entry",
        () -> context.lostAndFound().adoptDirectory(rows, id));
  }

  private @Nullable Damage examineBeside(Rows rows, Entry seen) {
    Entry entry = rows.lockAgain(seen);
    return entry == null
        ? null
        : new Damage(
            Problem.UNREACHABLE,
            entry.key(),
            "inode " + entry.id() + " has no parent",
            () -> context.lostAndFound().move(rows, entry));
  }

  private static boolean leadsToEntry(Rows rows, Contents contents) {
    Entry entry = rows.lock(Lineage.entryOf(contents));
    return entry != null && entry.id() == contents.id() && entry.isDirectory();
  }
}
