package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** Calls that change the shape of the tree. */
final class TreeCalls {
  private TreeCalls() {}

  static Call mkdirs(Picker pick, boolean parents) {
    String path = pick.fresh();
    return mkdirs(pick.callerFor(path), path, pick.mode(), parents);
  }

  static Call mkdirs(Caller caller, String path, FsPermission mode, boolean parents) {
    return Call.asking(
            caller,
            "mkdirs(%s, %s, parents=%b)".formatted(path, mode, parents),
            side -> side.api(caller).mkdirs(path, mode, parents))
        .changing(path);
  }

  /** The rename that answers true or false, which FileContext does not have. */
  static Optional<Call> rename(Picker pick) {
    String source = pick.victim();
    Caller caller = new Caller(mover(pick, source), pick.oneOf(Via.FILE_SYSTEM, Via.PROTOCOL));
    String target = target(pick, source, 25);
    // Known difference: HDFS throws a NullPointerException.
    if (source.equals(Tree.ROOT)
        && pick.tree().has(target)
        && pick.tree().get(target).isDirectory()) {
      return Optional.empty();
    }
    return Optional.of(
        Call.asking(
                caller,
                "rename(%s, %s)".formatted(source, target),
                side ->
                    caller.via() == Via.PROTOCOL
                        ? side.nameNode(caller.user()).rename(source, target)
                        : side.fileSystem(caller.user()).rename(new Path(source), new Path(target)))
            .changing(source, target));
  }

  static Call renameWith(Picker pick, Rename option) {
    String source = pick.victim();
    Caller caller = new Caller(mover(pick, source), pick.oneOf(Via.values()));
    String target = target(pick, source, option == Rename.OVERWRITE ? 70 : 15);
    List<Rename> options = new ArrayList<>(List.of(option));
    if (option == Rename.TO_TRASH && pick.chance(25)) {
      options.add(Rename.OVERWRITE);
    }
    // Known difference: HDFS lets an overwriting rename past the sticky bit.
    if (stickyBitProtects(pick.tree(), target, caller.user())) {
      options.remove(Rename.OVERWRITE);
    }
    return Call.doing(
            caller,
            "rename(%s, %s, %s)".formatted(source, target, options),
            side -> side.api(caller).rename(source, target, options.toArray(Rename[]::new)))
        .changing(source, target);
  }

  static Call delete(Picker pick, boolean recursive) {
    return delete(pick.caller(), pick.victim(), recursive);
  }

  static Call delete(Caller caller, String path, boolean recursive) {
    return Call.asking(
            caller,
            "delete(%s, recursive=%b)".formatted(path, recursive),
            side -> side.api(caller).delete(path, recursive))
        .changing(path);
  }

  private static String target(Picker pick, String source, int percentTaken) {
    if (pick.chance(10)) {
      return pick.oneOf(source, Tree.parent(source), Tree.child(source, pick.name()));
    }
    // Known difference: HDFS, on refusing this name, raises the parent's mtime to the source's.
    if (isOlderThanItsParent(pick.tree(), source) && pick.chance(30)) {
      return pick.fresh(Picker.RESERVED_NAME);
    }
    if (!pick.chance(percentTaken)) {
      return pick.fresh(pick.name());
    }
    // Only a file can replace a file, and only an empty directory can be replaced.
    boolean file = pick.tree().has(source) && pick.tree().get(source).isFile();
    return pick.chance(35)
        ? pick.victim()
        : pick.mostly(status -> status.isFile() == file && status.getChildrenNum() == 0);
  }

  // A rename needs rights in two places, which few users picked at random have.
  private static User mover(Picker pick, String source) {
    return pick.chance(25) ? pick.oneOf(User.SUPERUSER, User.ADMIN) : pick.userFor(source);
  }

  // Only for a time that was set, as the order of two clock readings can differ in a replay.
  private static boolean isOlderThanItsParent(Tree tree, String path) {
    return tree.has(path)
        && tree.get(path).getModificationTime()
            < Math.min(AttributeCalls.LONG_AGO, tree.get(Tree.parent(path)).getModificationTime());
  }

  private static boolean stickyBitProtects(Tree tree, String path, User user) {
    if (!tree.has(path) || user.isPrivileged()) {
      return false;
    }
    HdfsFileStatus directory = tree.get(Tree.parent(path));
    return directory.getPermission().getStickyBit()
        && !directory.getOwner().equals(user.login())
        && !tree.get(path).getOwner().equals(user.login());
  }
}
