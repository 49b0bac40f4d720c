package io.tidefs.internal.console;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.settings.Browsing;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists directories from the store, with no lock that a writer could have to wait for. */
final class FileBrowser {
  static final int PAGE_ENTRIES = 100;

  private static final int OTHERS_EXECUTE = 01;
  private static final int OTHERS_LIST = 05;

  record Page(List<Item> items, boolean more) {}

  /**
   * A file or a directory.
   *
   * @param size in bytes, or for a directory in children
   */
  record Item(
      String name,
      boolean directory,
      int mode,
      boolean hasAcl,
      String owner,
      String group,
      long size,
      int replication,
      boolean open,
      long modified) {}

  private final MetadataStore store;
  private final Browsing browsing;

  FileBrowser(MetadataStore store, Browsing browsing) {
    this.store = store;
    this.browsing = browsing;
  }

  /** The children from the first name beyond {@code after}. */
  Page list(FsPath path, Name after) throws Refusal {
    if (browsing == Browsing.NONE) {
      throw new Refusal(HTTP_FORBIDDEN, "The file browser is turned off.");
    }
    if (after.length() > Name.MAX_BYTES) {
      throw new Refusal(HTTP_BAD_REQUEST, "A name has at most " + Name.MAX_BYTES + " bytes.");
    }
    try (Transaction transaction = store.begin()) {
      long directory = find(transaction, path).id();
      List<Entry> entries =
          transaction.scan(
              Range.of(Entry.TABLE, directory)
                  .after(after.length() == 0 ? null : new Entry.Id(directory, after))
                  .limit(PAGE_ENTRIES + 1));
      List<Entry> page = entries.subList(0, Math.min(entries.size(), PAGE_ENTRIES));
      Map<Key<?>, Row> contents =
          transaction.read(
              page.stream()
                  .filter(Entry::isDirectory)
                  .map(entry -> new Read(new Contents.Id(entry.id()), Lock.NONE))
                  .toList());
      return new Page(
          page.stream()
              .map(entry -> itemOf(entry, (Contents) contents.get(new Contents.Id(entry.id()))))
              .toList(),
          entries.size() > page.size());
    }
  }

  private Entry find(Transaction transaction, FsPath path) throws Refusal {
    Entry directory = null;
    for (FsPath step : path.lineage()) {
      Entry.Id key = directory == null ? Entry.ROOT : new Entry.Id(directory.id(), step.name());
      directory = step.name().length() > Name.MAX_BYTES ? null : transaction.read(key, Lock.NONE);
      if (directory == null) {
        throw new Refusal(HTTP_NOT_FOUND, step + " does not exist.");
      }
      if (!directory.isDirectory()) {
        throw new Refusal(HTTP_NOT_FOUND, step + " is a file.");
      }
      // An ACL's rules name users and groups, so the last three bits alone concern a stranger.
      int needed = step.depth() == path.depth() ? OTHERS_LIST : OTHERS_EXECUTE;
      if (browsing == Browsing.PUBLIC && (directory.access().mode() & needed) != needed) {
        throw new Refusal(
            HTTP_FORBIDDEN, step + " is not open to everyone, and this page has no login.");
      }
    }
    return requireNonNull(directory);
  }

  /** A directory that was deleted just now has no contents. */
  private static Item itemOf(Entry entry, @Nullable Contents contents) {
    FileAttributes file = entry.file();
    Contents children = contents != null ? contents : Contents.ofNew(entry, 0);
    Access access = entry.access();
    return new Item(
        entry.name().toString(),
        file == null,
        access.mode(),
        !access.acl().isEmpty(),
        access.owner(),
        access.group(),
        file == null ? children.childCount() : file.length(),
        file == null ? 0 : file.replication(),
        file != null && file.isOpen(),
        file == null ? children.mtime() : file.mtime());
  }
}
