package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.Collection;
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
  final long id;
  final @Nullable Directory parent;
  final Name name;
  @Nullable Contents contents;

  /**
   * The second chance before eviction. Readers set it without the write lock; a lost one is cheap.
   */
  boolean used;

  private final NavigableMap<Name, Entry> children = new TreeMap<>();

  /**
   * Whether a name that is not among the children is absent. A change to one name leaves this set,
   * so that a write patches a listing instead of dropping it.
   */
  private boolean listed;

  /** If listed, the names in doubt. If not, the names known to be absent. */
  private final Set<Name> exceptions = new HashSet<>();

  Directory(long id, @Nullable Directory parent, Name name) {
    this.id = id;
    this.parent = parent;
    this.name = name;
  }

  int names() {
    return children.size() + exceptions.size();
  }

  Collection<Entry> children() {
    return children.values();
  }

  @Nullable Entry child(Name child) {
    return children.get(child);
  }

  @Nullable Entry anyChild() {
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
    Iterator<Entry> rest = children.tailMap(after, false).values().iterator();
    while (page.size() < limit && rest.hasNext()) {
      page.add(rest.next());
    }
    return page;
  }

  /** The names that keep a listing which was once whole from being served. */
  Stream<Name> doubts(Predicate<Entry> isPartial) {
    return listed
        ? Stream.concat(
            exceptions.stream(), children.values().stream().filter(isPartial).map(Entry::name))
        : Stream.empty();
  }

  void learn(Entry entry) {
    children.put(entry.name(), entry);
    exceptions.remove(entry.name());
  }

  void learnAbsent(Name child) {
    except(child, !listed);
  }

  /** With as many children as there are, every other name is absent. */
  void learnCount(int childCount) {
    if (children.size() == childCount) {
      listed = true;
      exceptions.clear();
    }
  }

  void forget(Name child) {
    children.remove(child);
    except(child, listed);
  }

  void forgetAbsences() {
    listed = false;
    exceptions.clear();
  }

  private void except(Name child, boolean exceptional) {
    if (exceptional) {
      exceptions.add(child);
    } else {
      exceptions.remove(child);
    }
  }
}
