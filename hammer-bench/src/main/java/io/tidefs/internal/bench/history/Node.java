package io.tidefs.internal.bench.history;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An immutable file or directory. It keeps its hash, since the search looks up whole trees. */
final class Node {
  private final Kind kind;
  private final int mode;
  private final SortedMap<String, Node> children;
  private final int hash;

  Node(Kind kind, int mode) {
    this(kind, mode, Collections.emptySortedMap());
  }

  private Node(Kind kind, int mode, SortedMap<String, Node> children) {
    this.kind = kind;
    this.mode = mode;
    this.children = children;
    int mixed = 2 * mode + (kind == Kind.FILE ? 1 : 0);
    for (var child : children.entrySet()) {
      mixed = (mixed * 31 + child.getKey().hashCode()) * 0x9E3779B1 + child.getValue().hash;
      mixed ^= mixed >>> 15;
    }
    this.hash = mixed;
  }

  Kind kind() {
    return kind;
  }

  boolean isFile() {
    return kind == Kind.FILE;
  }

  int mode() {
    return mode;
  }

  SortedMap<String, Node> children() {
    return Collections.unmodifiableSortedMap(children);
  }

  @Nullable Node child(String name) {
    return children.get(name);
  }

  Node withMode(int newMode) {
    return new Node(kind, newMode, children);
  }

  /** A copy with {@code node}, or nothing, at a path below this directory whose parent exists. */
  Node with(List<String> path, @Nullable Node node) {
    SortedMap<String, Node> changed = new TreeMap<>(children);
    List<String> rest = path.subList(1, path.size());
    changed.compute(path.get(0), (name, child) -> rest.isEmpty() ? node : child.with(rest, node));
    return new Node(kind, mode, changed);
  }

  long count(Kind counted) {
    long count = kind == counted ? 1 : 0;
    for (Node child : children.values()) {
      count += child.count(counted);
    }
    return count;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Node that
            && hash == that.hash
            && kind == that.kind
            && mode == that.mode
            && children.equals(that.children));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
