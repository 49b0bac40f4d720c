package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/**
 * Draws one step's arguments from the reference's state. Most fit that state, so that calls
 * succeed; the rest are the ways in which they can fail to.
 */
record Picker(Random random, Tree tree, Side reference, int step) {
  static final int MAX_PATH_DEPTH = 1000;
  static final int MAX_PATH_LENGTH = 8000;
  static final String RESERVED_NAME = ".snapshot";

  private static final List<String> PLAIN_NAMES = List.of("a", "b", "c", "d", "ab", "a.b", "z");
  private static final List<String> AWKWARD_NAMES =
      List.of(
          "A",
          "a ",
          " a",
          "é",
          "e\u0301",
          "É",
          "日本語",
          "🌊",
          "a%",
          "_",
          "a'\"\\",
          "...",
          "~",
          "n".repeat(255),
          "é".repeat(127) + "n");
  private static final List<String> OVERLONG_NAMES = List.of("n".repeat(256), "é".repeat(128));

  boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  <T> T from(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  User user() {
    return oneOf(User.values());
  }

  Caller caller() {
    return new Caller(user(), oneOf(Via.values()));
  }

  Caller callerFor(String path) {
    return new Caller(userFor(path), oneOf(Via.values()));
  }

  Caller streamCallerFor(String path) {
    return new Caller(userFor(path), oneOf(Via.FILE_SYSTEM, Via.FILE_CONTEXT));
  }

  /** As often as not the owner of the path, or of as much of it as exists. */
  User userFor(String path) {
    String existing = path;
    while (!tree.has(existing)) {
      existing = Tree.parent(existing);
    }
    String owner = tree.get(existing).getOwner();
    return Stream.of(User.values())
        .filter(user -> user.login().equals(owner) && chance(50))
        .findFirst()
        .orElseGet(this::user);
  }

  FsPermission mode() {
    if (chance(20)) {
      return new FsPermission((short) random.nextInt(02000));
    }
    return new FsPermission(oneOf("777", "777", "777", "1777", "1777", "775", "755", "770"));
  }

  short replication() {
    return (short) (int) (chance(94) ? oneOf(1, 2, 2, 3) : oneOf(-1, 0, 512, 513));
  }

  String name() {
    if (chance(2)) {
      return from(OVERLONG_NAMES);
    }
    return from(chance(60) ? PLAIN_NAMES : AWKWARD_NAMES);
  }

  /** A path for a call that needs something to be there. */
  String existing() {
    return mostly(status -> true);
  }

  String file() {
    return mostly(status -> status.isFile() && (status.getLen() > 0 || chance(40)));
  }

  String directory() {
    return mostly(HdfsFileStatus::isDirectory);
  }

  /** A path to rename, delete or overwrite: now and then an open file, or its directory. */
  String victim() {
    List<String> open = new ArrayList<>();
    reference.streams().values().forEach(file -> tree.pathOf(file.fileId()).ifPresent(open::add));
    reference.leases().values().forEach(file -> tree.pathOf(file.fileId()).ifPresent(open::add));
    if (open.isEmpty() || chance(70)) {
      return existing();
    }
    return chance(80) ? from(open) : Tree.parent(from(open));
  }

  /** A path for a call that makes something. */
  String fresh() {
    return fresh(chance(2) ? RESERVED_NAME : name());
  }

  String fresh(String lastName) {
    String path = from(tree.paths(HdfsFileStatus::isDirectory));
    if (chance(12)) {
      return chance(50) ? odd() : existing();
    }
    while (chance(20)) {
      path = Tree.child(path, name());
    }
    return Tree.child(path, lastName);
  }

  String mostly(Predicate<HdfsFileStatus> wanted) {
    List<String> fitting = tree.paths(wanted);
    return fitting.isEmpty() || chance(12) ? odd() : from(fitting);
  }

  /** Anything at all, what may be missing or lie below a file, the root, or a path past a limit. */
  private String odd() {
    String any = from(tree.paths(status -> true));
    return switch (random.nextInt(12)) {
      case 0 -> Tree.ROOT;
      case 1 ->
          chance(50)
              ? pathOfDepth(any, MAX_PATH_DEPTH + 1)
              : pathOfLength(any, MAX_PATH_LENGTH + 1);
      case 2, 3, 4 -> any;
      case 5, 6, 7 -> Tree.child(Tree.child(any, name()), name());
      default -> Tree.child(any, name());
    };
  }

  static String pathOfDepth(String start, int depth) {
    String top = Tree.child(start, "x");
    return top + "/x".repeat(depth - (int) top.chars().filter(c -> c == '/').count());
  }

  /** The limit counts characters, and this path has nearly twice as many bytes. */
  static String pathOfLength(String start, int characters) {
    StringBuilder path = new StringBuilder(Tree.child(start, "x"));
    while (characters - path.length() > 120) {
      path.append('/').append("é".repeat(100));
    }
    path.append('/');
    return path + "x".repeat(characters - path.length());
  }
}
