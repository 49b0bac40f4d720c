package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One node of the trie: what is known of a directory's children. */
final class Directory {
  // Absent names are not evicted one by one, so lookups of ever new ones must not pile up.
  private static final int MAX_EXCEPTIONS = 1024;

  final long id;
  final @Nullable Directory parent;
  final Name name;
  @Nullable Contents contents;

  private final NavigableMap<Name, Child> children = new TreeMap<>();

  /**
   * Whether a name that is not among the children is absent. A change to one name leaves this set,
   * so that a write patches a listing instead of dropping it.
   */
  private boolean listed;

  /** If listed, the names in doubt. If not, the names known to be absent. */
  private Set<Name> exceptions = new HashSet<>();

  private int exceptionBytes;

  Directory(long id, @Nullable Directory parent, Name name) {
    this.id = id;
    this.parent = parent;
    this.name = name;
  }

  int exceptionBytes() {
    return exceptionBytes;
  }

  boolean isListed() {
    return listed;
  }

  int childCount() {
    return children.size();
  }

  @Nullable Child child(Name child) {
    return children.get(child);
  }

  @Nullable Child anyChild() {
    return children.isEmpty() ? null : children.firstEntry().getValue();
  }

  /** For a name that is not among the children: whether that is knowledge or ignorance. */
  boolean lacks(Name child) {
    return listed != exceptions.contains(child);
  }

  /** The children beyond a name, or null unless all of them are known. */
  @Nullable List<Entry> listing(Name after, int limit) {
    if (!listed || !exceptions.isEmpty()) {
      return null;
    }
    List<Entry> page = new ArrayList<>(Math.min(limit, children.size()));
    Iterator<Child> rest = children.tailMap(after, false).values().iterator();
    while (page.size() < limit && rest.hasNext()) {
      page.add(rest.next().use());
    }
    return page;
  }

  /** The names that keep a listing which was once whole from being served. */
  Stream<Name> doubts(Predicate<Entry> isPartial) {
    return listed
        ? Stream.concat(
            exceptions.stream(),
            children.values().stream().map(child -> child.entry).filter(isPartial).map(Entry::name))
        : Stream.empty();
  }

  void learn(Child child) {
    children.put(child.entry.name(), child);
    except(child.entry.name(), false);
  }

  void learnAbsent(Name child) {
    except(child, !listed);
  }

  /** With as many children as there are, every other name is absent. */
  void learnCount(int childCount) {
    if (children.size() == childCount) {
      forgetAbsences();
      listed = true;
    }
  }

  /** Returns what was known by that name. */
  @Nullable Child forget(Name child) {
    except(child, listed);
    return children.remove(child);
  }

  void forgetAbsences() {
    listed = false;
    if (!exceptions.isEmpty()) {
      // Clearing would keep the table at its largest size.
      exceptions = new HashSet<>();
      exceptionBytes = 0;
    }
  }

  private void except(Name child, boolean exceptional) {
    if (!exceptional) {
      exceptionBytes -= exceptions.remove(child) ? Footprint.ofAbsent(child) : 0;
    } else if (exceptions.size() == MAX_EXCEPTIONS) {
      forgetAbsences();
    } else {
      exceptionBytes += exceptions.add(child) ? Footprint.ofAbsent(child) : 0;
    }
  }
}
