package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options.HandleOpt;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathHandle;
import org.apache.hadoop.fs.Trash;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;

/** Calls that do not take a path at its word: the trash, handles, links and the raw view. */
final class DetourCalls {
  private DetourCalls() {}

  /** Hadoop names a second arrival by the time, so there never is one. */
  static Call moveToTrash(Picker pick) {
    String path = pick.victim();
    User user = pick.chance(50) ? User.SUPERUSER : pick.userFor(path);
    Call call =
        Call.asking(
            new Caller(user, Via.FILE_SYSTEM),
            "moveToTrash(%s)".formatted(path),
            side -> {
              side.nameNode(User.SUPERUSER).delete("/user/" + user.login() + "/.Trash", true);
              FileSystem fs = side.fileSystem(user);
              Configuration conf = new Configuration(fs.getConf());
              conf.setInt("fs.trash.interval", 60);
              return new Trash(fs, conf).moveToTrash(new Path(path));
            });
    return call.changing(path);
  }

  static Call readByHandle(Picker pick) {
    String path = pick.mostly(FileCalls::isClosed);
    String target = pick.chance(50) ? path : pick.fresh("handled");
    User user = pick.userFor(path);
    boolean mayMove = pick.chance(70);
    return Call.asking(
            new Caller(user, Via.FILE_SYSTEM),
            "read %s by a handle, mayMove=%b, after a rename to %s"
                .formatted(path, mayMove, target),
            side -> {
              FileSystem fs = side.fileSystem(user);
              PathHandle handle =
                  fs.getPathHandle(
                      fs.getFileStatus(new Path(path)),
                      HandleOpt.changed(false),
                      HandleOpt.moved(mayMove));
              side.nameNode(User.SUPERUSER).rename(path, target);
              try (FSDataInputStream in = fs.open(handle)) {
                return Arrays.hashCode(in.readAllBytes());
              }
            })
        .changing(path, target);
  }

  static Call createSymlink(Picker pick) {
    String target = pick.existing();
    String link = Tree.child(Tree.ROOT, pick.name());
    User user = pick.user();
    return Call.doing(
            new Caller(user, Via.PROTOCOL),
            "createSymlink(%s, %s)".formatted(target, link),
            side ->
                side.nameNode(user).createSymlink(target, link, FsPermission.getDefault(), true))
        .changing(link);
  }

  static Call throughTheRawView(Picker pick) {
    String path = pick.from(pick.tree().paths(status -> true));
    String raw = XAttrCalls.RAW + path;
    String verb = pick.oneOf("stat", "sum up", "mkdirs", "delete", "chmod", "rename");
    User user = pick.chance(60) ? User.SUPERUSER : pick.user();
    return Call.asking(
            new Caller(user, Via.PROTOCOL),
            "%s %s".formatted(verb, raw),
            side -> {
              ClientProtocol nameNode = side.nameNode(user);
              String child = XAttrCalls.RAW + Tree.child(path, "r");
              return switch (verb) {
                case "stat" -> nameNode.getFileInfo(raw);
                case "sum up" -> nameNode.getContentSummary(raw);
                case "mkdirs" -> nameNode.mkdirs(child, new FsPermission("777"), true);
                case "delete" -> nameNode.delete(raw, false);
                case "rename" -> !path.equals(Tree.ROOT) && nameNode.rename(raw, "/was raw");
                default -> {
                  nameNode.setPermission(raw, new FsPermission("777"));
                  yield "done";
                }
              };
            })
        .changing(path);
  }
}
