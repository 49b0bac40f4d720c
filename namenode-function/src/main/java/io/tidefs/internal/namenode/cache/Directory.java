package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One node of the trie: what is known of a directory's children. */
final class Directory {
  // Absent names are not evicted one by one, so lookups of ever new ones must not pile up.
  private static final int MAX_EXCEPTIONS = 1024;

  private static final int CHANGES_WORTH_KEEPING_SORTED = 256;
  private static final int SPARSE = 4;

  final long id;
  final @Nullable Directory parent;
  final Name name;
  @Nullable Contents contents;

  private Map<Name, Child> children = new HashMap<>();
  private int mostChildren;

  /**
   * The children in order, while someone is listing them. Lookups and writes far outnumber
   * listings, and a search tree would cost each of them a cache miss for every level. Readers make
   * it without the write lock.
   */
  private volatile @Nullable List<Child> sorted;

  private int changesSinceListing;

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

  Iterator<Child> children() {
    return children.values().iterator();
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
    List<Child> inOrder = sorted;
    if (inOrder == null) {
      inOrder = new ArrayList<>(children.values());
      inOrder.sort(Comparator.comparing(child -> child.entry.name()));
      sorted = inOrder;
    }
    changesSinceListing = 0;
    int found = search(inOrder, after);
    int from = found >= 0 ? found + 1 : -found - 1;
    int size = Math.min(limit, inOrder.size() - from);
    List<Entry> page = new ArrayList<>(size);
    for (int i = from; i < from + size; i++) {
      page.add(inOrder.get(i).use());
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

  /** Takes a child whose name is not among the children. */
  void learn(Child child) {
    Name learned = child.entry.name();
    children.put(learned, child);
    mostChildren = Math.max(mostChildren, children.size());
    except(learned, false);
    keepSorted(inOrder -> inOrder.add(-search(inOrder, learned) - 1, child));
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
    Child known = children.remove(child);
    if (known != null) {
      keepSorted(inOrder -> inOrder.remove(search(inOrder, child)));
    }
    if (children.size() < mostChildren / SPARSE) {
      // A hash table never shrinks by itself.
      children = new HashMap<>(children);
      mostChildren = children.size();
      sorted = null;
    }
    return known;
  }

  void forgetAbsences() {
    listed = false;
    if (!exceptions.isEmpty()) {
      // Clearing would keep the table at its largest size.
      exceptions = new HashSet<>();
      exceptionBytes = 0;
    }
  }

  private void keepSorted(Consumer<List<Child>> change) {
    List<Child> inOrder = sorted;
    if (inOrder == null) {
      return;
    }
    if (++changesSinceListing > CHANGES_WORTH_KEEPING_SORTED) {
      sorted = null;
    } else {
      change.accept(inOrder);
    }
  }

  /** As {@link Collections#binarySearch}, by name. */
  private static int search(List<Child> inOrder, Name name) {
    int low = 0;
    int high = inOrder.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = inOrder.get(middle).entry.name().compareTo(name);
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -low - 1;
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
