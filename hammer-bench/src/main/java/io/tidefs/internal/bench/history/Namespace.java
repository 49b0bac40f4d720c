package io.tidefs.internal.bench.history;

import static io.tidefs.internal.bench.history.Outcome.Plain.DONE;
import static io.tidefs.internal.bench.history.Outcome.Plain.FALSE;
import static io.tidefs.internal.bench.history.Outcome.Plain.NOT_FOUND;
import static io.tidefs.internal.bench.history.Outcome.Plain.REFUSED;

import io.tidefs.internal.bench.history.Operation.Create;
import io.tidefs.internal.bench.history.Operation.Delete;
import io.tidefs.internal.bench.history.Operation.ListStatus;
import io.tidefs.internal.bench.history.Operation.Mkdirs;
import io.tidefs.internal.bench.history.Operation.Rename;
import io.tidefs.internal.bench.history.Operation.SetMode;
import io.tidefs.internal.bench.history.Operation.Stat;
import io.tidefs.internal.bench.history.Outcome.Entry;
import io.tidefs.internal.bench.history.Outcome.Listing;
import io.tidefs.internal.bench.history.Outcome.Status;
import io.tidefs.internal.bench.history.Outcome.Summary;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The model: an immutable tree that answers each operation as HDFS answers its superuser. */
public final class Namespace {
  /** A new file system: only the root, with mode 755. */
  public static final Namespace EMPTY = new Namespace(new Node(Kind.DIRECTORY, 0755));

  /** What HDFS adds to the mode of a parent that it makes along the way. */
  private static final int OWNER_WRITE_EXECUTE = 0300;

  private final Node root;

  private Namespace(Node root) {
    this.root = root;
  }

  /** An operation's outcome, and the tree that it leaves. */
  public record Step(Outcome outcome, Namespace after) {}

  /** The tree that these operations leave, whatever their outcomes. */
  public Namespace after(Operation... operations) {
    Namespace tree = this;
    for (Operation operation : operations) {
      tree = tree.apply(operation).after();
    }
    return tree;
  }

  public Step apply(Operation operation) {
    Place place = find(names(operation.path()));
    if (place.belowFile()) {
      return unchanged(operation instanceof Stat ? NOT_FOUND : REFUSED);
    } else if (operation instanceof Mkdirs mkdirs) {
      return mkdirs(place, mkdirs.mode());
    } else if (operation instanceof Create create) {
      return create(place, create);
    } else if (operation instanceof Rename rename) {
      return rename(place, find(names(rename.target())));
    } else if (operation instanceof Delete delete) {
      return delete(place, delete.recursive());
    }
    Node node = place.node();
    if (node == null) {
      return unchanged(NOT_FOUND);
    } else if (operation instanceof SetMode set) {
      Node changed = node.withMode(set.mode());
      return done(place.isRoot() ? changed : root.with(place.path(), changed));
    } else if (operation instanceof Stat) {
      return unchanged(new Status(node.kind(), node.mode(), node.children().size()));
    } else if (operation instanceof ListStatus) {
      return unchanged(listing(node));
    }
    return unchanged(new Summary(node.count(Kind.FILE), node.count(Kind.DIRECTORY)));
  }

  private Step mkdirs(Place place, int mode) {
    Node existing = place.node();
    if (existing != null) {
      return unchanged(existing.isFile() ? REFUSED : DONE);
    }
    return done(withParents(place, mode).with(place.path(), new Node(Kind.DIRECTORY, mode)));
  }

  private Step create(Place place, Create create) {
    Node existing = place.node();
    if (existing != null && !(existing.isFile() && create.overwrite())) {
      return unchanged(REFUSED);
    }
    if (!place.hasParent() && !create.createParents()) {
      return unchanged(NOT_FOUND);
    }
    // Unlike those of mkdirs, these parents take after the last directory that exists.
    Node parents = withParents(place, place.deepest().mode());
    return done(parents.with(place.path(), new Node(Kind.FILE, create.mode())));
  }

  private Step rename(Place source, Place named) {
    if (named.belowFile()) {
      return unchanged(REFUSED);
    }
    Node moved = source.node();
    if (moved == null || source.isRoot()) {
      return unchanged(FALSE);
    }
    Node there = named.node();
    Place target = there == null || there.isFile() ? named : find(named.child(source.name()));
    if (target.path().equals(source.path())) {
      return unchanged(DONE);
    }
    if (target.node() != null || !target.hasParent() || target.isBelow(source)) {
      return unchanged(FALSE);
    }
    return done(root.with(source.path(), null).with(target.path(), moved));
  }

  private Step delete(Place place, boolean recursive) {
    Node node = place.node();
    if (node != null && !recursive && !node.children().isEmpty()) {
      return unchanged(REFUSED);
    }
    return node == null || place.isRoot() ? unchanged(FALSE) : done(root.with(place.path(), null));
  }

  private static Listing listing(Node node) {
    if (node.isFile()) {
      return new Listing(List.of(new Entry("", Kind.FILE, node.mode())));
    }
    List<Entry> entries = new ArrayList<>();
    node.children()
        .forEach((name, child) -> entries.add(new Entry(name, child.kind(), child.mode())));
    return new Listing(entries);
  }

  private Node withParents(Place place, int mode) {
    Node tree = root;
    for (int depth = place.found() + 1; depth < place.path().size(); depth++) {
      Node parent = new Node(Kind.DIRECTORY, mode | OWNER_WRITE_EXECUTE);
      tree = tree.with(place.path().subList(0, depth), parent);
    }
    return tree;
  }

  private Step unchanged(Outcome outcome) {
    return new Step(outcome, this);
  }

  private static Step done(Node newRoot) {
    return new Step(DONE, new Namespace(newRoot));
  }

  private Place find(List<String> path) {
    Node deepest = root;
    int found = 0;
    for (String name : path) {
      Node child = deepest.child(name);
      if (child == null) {
        break;
      }
      deepest = child;
      found++;
    }
    return new Place(path, found, deepest);
  }

  private static List<String> names(String path) {
    if (!path.startsWith("/")) {
      throw new IllegalArgumentException("not an absolute path: " + path);
    }
    return path.length() == 1 ? List.of() : List.of(path.substring(1).split("/", -1));
  }

  /** A path, how many of its names exist, and the last node on the way. */
  private record Place(List<String> path, int found, Node deepest) {
    @Nullable Node node() {
      return found == path.size() ? deepest : null;
    }

    boolean isRoot() {
      return path.isEmpty();
    }

    boolean hasParent() {
      return found >= path.size() - 1;
    }

    boolean belowFile() {
      return found < path.size() && deepest.isFile();
    }

    boolean isBelow(Place other) {
      int depth = other.path.size();
      return path.size() > depth && path.subList(0, depth).equals(other.path);
    }

    String name() {
      return path.get(path.size() - 1);
    }

    List<String> child(String name) {
      List<String> longer = new ArrayList<>(path);
      longer.add(name);
      return longer;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Namespace that && root.equals(that.root);
  }

  @Override
  public int hashCode() {
    return root.hashCode();
  }

  /** One line for each path. */
  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    describe("", root, lines);
    return String.join("\n", lines);
  }

  private static void describe(String path, Node node, List<String> lines) {
    lines.add((path.isEmpty() ? "/" : path) + ": " + node.kind().describe(node.mode()));
    node.children().forEach((name, child) -> describe(path + "/" + name, child, lines));
  }
}
