package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.AclEntryScope;
import org.apache.hadoop.fs.permission.AclEntryType;
import org.apache.hadoop.fs.permission.AclStatus;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** Calls about access control lists. Each change answers with the list that it leaves. */
final class AclCalls {
  private interface Change {
    void make(DistributedFileSystem fs, Path path) throws IOException;
  }

  private AclCalls() {}

  static Call get(Picker pick) {
    User user = pick.user();
    String path = withAcl(pick);
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "getAclStatus(%s)".formatted(path),
        side -> describe(side, user, path));
  }

  static Call set(Picker pick) {
    String path = pick.existing();
    List<AclEntry> entries = entries(pick, path);
    if (pick.chance(80)) {
      for (AclEntryType type : List.of(AclEntryType.USER, AclEntryType.GROUP, AclEntryType.OTHER)) {
        entries.add(entry(AclEntryScope.ACCESS, type, null, action(pick)));
      }
      Collections.shuffle(entries, pick.random());
    }
    return change(pick.userFor(path), path, "setAcl " + entries, (fs, p) -> fs.setAcl(p, entries));
  }

  static Call modify(Picker pick) {
    String path = pick.chance(50) ? withAcl(pick) : pick.existing();
    List<AclEntry> entries = entries(pick, path);
    return change(
        pick.userFor(path),
        path,
        "modifyAclEntries " + entries,
        (fs, p) -> fs.modifyAclEntries(p, entries));
  }

  static Call remove(Picker pick) {
    String path = withAcl(pick);
    User user = pick.userFor(path);
    List<AclEntry> entries = entries(pick, path);
    return switch (pick.random().nextInt(4)) {
      case 0 -> removeAll(user, path);
      case 1 -> change(user, path, "removeDefaultAcl", DistributedFileSystem::removeDefaultAcl);
      default ->
          change(
              user,
              path,
              "removeAclEntries " + entries,
              (fs, p) -> fs.removeAclEntries(p, entries));
    };
  }

  static Call removeAll(User user, String path) {
    return change(user, path, "removeAcl", DistributedFileSystem::removeAcl);
  }

  private static Call change(User user, String path, String text, Change change) {
    return Call.asking(
            new Caller(user, Via.FILE_SYSTEM),
            "%s on %s".formatted(text, path),
            side -> {
              change.make(side.fileSystem(user), new Path(path));
              return describe(side, User.SUPERUSER, path);
            })
        .changing(path);
  }

  private static String describe(Side side, User user, String path) throws IOException {
    AclStatus status = side.fileSystem(user).getAclStatus(new Path(path));
    return status + " mode=" + status.getPermission();
  }

  private static String withAcl(Picker pick) {
    return pick.chance(25) ? pick.existing() : pick.mostly(Tree::hasAcl);
  }

  private static List<AclEntry> entries(Picker pick, String path) {
    int defaults = pick.tree().has(path) && pick.tree().get(path).isFile() ? 3 : 45;
    List<AclEntry> entries = new ArrayList<>();
    for (int count = pick.random().nextInt(5); count > 0; count--) {
      entries.add(anyEntry(pick, scope(pick, defaults)));
    }
    if (pick.chance(6)) {
      // Around the limit of 32, which counts the four entries that have no name.
      AclEntryScope scope = scope(pick, defaults);
      IntStream.range(0, pick.oneOf(26, 27, 28, 29, 33))
          .forEach(i -> entries.add(entry(scope, AclEntryType.USER, "u" + i, FsAction.READ)));
    }
    return entries;
  }

  private static AclEntryScope scope(Picker pick, int percentDefault) {
    return pick.chance(percentDefault) ? AclEntryScope.DEFAULT : AclEntryScope.ACCESS;
  }

  private static AclEntry anyEntry(Picker pick, AclEntryScope scope) {
    if (pick.chance(40)) {
      return entry(scope, AclEntryType.USER, pick.user().login(), action(pick));
    }
    if (pick.chance(55)) {
      String group = pick.oneOf("staff", "research", "guests", "zoë");
      return entry(scope, AclEntryType.GROUP, group, action(pick));
    }
    AclEntryType type = pick.chance(40) ? AclEntryType.MASK : pick.oneOf(AclEntryType.values());
    return entry(scope, type, pick.chance(4) ? "named" : null, action(pick));
  }

  private static FsAction action(Picker pick) {
    return pick.chance(55) ? FsAction.ALL : pick.oneOf(FsAction.values());
  }

  private static AclEntry entry(
      AclEntryScope scope, AclEntryType type, String name, FsAction action) {
    return new AclEntry.Builder()
        .setScope(scope)
        .setType(type)
        .setName(name)
        .setPermission(action)
        .build();
  }
}
