package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** Other calls, each made under a restriction that is lifted again in the same step. */
final class RestrictedCalls {
  private static final long KEEP = HdfsConstants.QUOTA_DONT_SET;

  // None holds a stream, which HDFS would keep waiting until safe mode ends.
  private static final List<Function<Picker, Call>> FOR_SAFE_MODE =
      List.of(
          pick -> TreeCalls.mkdirs(pick, true),
          pick -> TreeCalls.delete(pick, true),
          pick -> TreeCalls.renameWith(pick, Rename.NONE),
          AttributeCalls::setPermission,
          AttributeCalls::setOwner,
          AttributeCalls::setTimes,
          AttributeCalls::setReplication,
          AclCalls::set,
          XAttrCalls::set,
          FileCalls::append,
          FileCalls::truncate,
          FileCalls::concat,
          CreateCalls::takeLease,
          ReadCalls::stat,
          ReadCalls::read,
          ReadCalls::blockLocations,
          ReadCalls::contentSummary);

  private RestrictedCalls() {}

  static Call inSafeMode(Picker pick) {
    Call inner = pick.from(FOR_SAFE_MODE).apply(pick);
    User user = pick.chance(90) ? User.SUPERUSER : pick.user();
    return new Call(
        "in safe mode by %s, %s".formatted(user, inner.text()),
        inner.changes(),
        side -> {
          side.nameNode(user).setSafeMode(SafeModeAction.SAFEMODE_ENTER, false);
          try {
            return inner.action().on(side);
          } finally {
            side.nameNode(user).setSafeMode(SafeModeAction.SAFEMODE_LEAVE, false);
          }
        });
  }

  /** Gives nothing unless there is a closed file with blocks in some directory below the root. */
  static Optional<Call> nearASpaceQuota(Picker pick) {
    List<String> files =
        pick.tree().paths(status -> FileCalls.isClosed(status) && status.getLen() > 0);
    List<String> directories =
        pick.tree().paths(HdfsFileStatus::isDirectory).stream()
            .filter(path -> !path.equals(Tree.ROOT))
            .toList();
    if (files.isEmpty() || directories.isEmpty()) {
      return Optional.empty();
    }
    String file = pick.from(files);
    String directory = Tree.parent(file);
    long room = pick.oneOf(-1, 0, 100, 4095, 4096, 8191, 8192, 12_288, 30_000);
    Caller caller = new Caller(User.SUPERUSER, Via.FILE_SYSTEM);
    byte[] bytes = StreamCalls.bytes(pick);
    Call inner;
    int choice = directory.equals(Tree.ROOT) ? 0 : pick.random().nextInt(4);
    if (choice == 0) {
      directory = pick.from(directories);
      String target = Tree.child(directory, "arrival");
      inner =
          Call.asking(
              caller,
              "rename(%s, %s)".formatted(file, target),
              side -> side.nameNode(User.SUPERUSER).rename(file, target));
    } else if (choice == 1) {
      short replication = (short) (1 + pick.random().nextInt(3));
      inner =
          Call.asking(
              caller,
              "setReplication(%s, %d)".formatted(file, replication),
              side -> side.nameNode(User.SUPERUSER).setReplication(file, replication));
    } else if (choice == 2) {
      inner = FileCalls.append(caller, file, false, bytes);
    } else {
      inner =
          CreateCalls.writeWhole(caller, NewFile.plain(Tree.child(directory, "filling")), bytes);
    }
    return Optional.of(withRoom(directory, room, inner));
  }

  private static Call withRoom(String directory, long room, Call inner) {
    return new Call(
        "with %d bytes left in %s, %s".formatted(room, directory, inner.text()),
        List.of(directory),
        side -> {
          ClientProtocol nameNode = side.nameNode(User.SUPERUSER);
          long used = nameNode.getContentSummary(directory).getSpaceConsumed();
          nameNode.setQuota(directory, KEEP, Math.max(1, used + room), null);
          try {
            return inner.action().on(side);
          } finally {
            nameNode.setQuota(directory, KEEP, HdfsConstants.QUOTA_RESET, null);
          }
        });
  }
}
