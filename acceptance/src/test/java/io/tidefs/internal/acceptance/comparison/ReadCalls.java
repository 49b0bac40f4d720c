package io.tidefs.internal.acceptance.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** Calls that change nothing but, at most, an atime. */
final class ReadCalls {
  private ReadCalls() {}

  static Call stat(Picker pick) {
    Caller caller = pick.caller();
    String path = pick.existing();
    return Call.asking(caller, "stat(%s)".formatted(path), side -> side.api(caller).stat(path));
  }

  static Call list(Picker pick, boolean located) {
    return list(pick.caller(), pick.directory(), located);
  }

  static Call list(Caller caller, String path, boolean located) {
    return Call.asking(
        caller,
        "list(%s, located=%b)".formatted(path, located),
        side -> side.api(caller).list(path, located));
  }

  static Call page(Picker pick) {
    return page(pick.user(), pick.directory(), pick.name(), pick.chance(50));
  }

  static Call page(User user, String path, String after, boolean located) {
    return Call.asking(
        new Caller(user, Via.PROTOCOL),
        "getListing(%s, after '%s', located=%b)".formatted(path, after, located),
        side -> side.nameNode(user).getListing(path, after.getBytes(UTF_8), located));
  }

  static Call blockLocations(Picker pick) {
    String path = pick.file();
    Caller caller = pick.callerFor(path);
    long size = pick.tree().has(path) ? pick.tree().get(path).getLen() : 0;
    long block = NewFile.BLOCK_SIZE;
    long offset = pick.oneOf(0L, 0L, 0L, size / 2, size - 1, size, size + 1, block - 1, block);
    long length = pick.oneOf(-1L, 0L, 1L, 2L, size, block, block + 1, 10 * block, Long.MAX_VALUE);
    return Call.asking(
            caller,
            "blockLocations(%s, %d, %d)".formatted(path, offset, length),
            side -> side.api(caller).blockLocations(path, offset, length))
        .changing(path);
  }

  static Call read(Picker pick) {
    String path = pick.file();
    return read(pick.streamCallerFor(path), path);
  }

  static Call read(Caller caller, String path) {
    return Call.asking(
            caller, "read(%s)".formatted(path), side -> digest(side.streamApi(caller).open(path)))
        .changing(path);
  }

  static Call access(Picker pick) {
    Caller caller = pick.caller();
    String path = pick.existing();
    FsAction action = pick.oneOf(FsAction.values());
    return Call.doing(
        caller,
        "access(%s, %s)".formatted(path, action),
        side -> side.api(caller).access(path, action));
  }

  static Call contentSummary(Picker pick) {
    return contentSummary(pick.caller(), pick.existing());
  }

  static Call contentSummary(Caller caller, String path) {
    return Call.asking(
        caller,
        "contentSummary(%s)".formatted(path),
        side -> side.api(caller).contentSummary(path));
  }

  static Call serverDefaults(Picker pick) {
    Caller caller = pick.caller();
    return Call.asking(caller, "serverDefaults()", side -> side.api(caller).serverDefaults());
  }

  static Call statistics(Picker pick) {
    Caller caller = pick.caller();
    return Call.asking(caller, "statistics()", side -> side.api(caller).statistics());
  }

  static Call wholeTree() {
    return Call.asking(
        Caller.INSPECTOR, "the whole tree", side -> Tree.read(side.nameNode(User.SUPERUSER)));
  }

  /** Everything that exists on the way from the root to the path. */
  static Call lineage(String path) {
    return Call.asking(
        Caller.INSPECTOR,
        "stat from the root down to " + path,
        side -> {
          List<HdfsFileStatus> found = new ArrayList<>();
          String reached = Tree.ROOT;
          // Below a directory, this name stands for its snapshots.
          for (String name : path.replace("/" + Picker.RESERVED_NAME, "").split("/")) {
            reached = Tree.child(reached, name);
            HdfsFileStatus status = side.nameNode(User.SUPERUSER).getFileInfo(reached);
            if (status == null) {
              break;
            }
            found.add(status);
          }
          return found;
        });
  }

  private static String digest(InputStream in) throws IOException {
    try (in) {
      byte[] bytes = in.readAllBytes();
      CRC32 crc = new CRC32();
      crc.update(bytes);
      return "%d bytes, CRC %08x".formatted(bytes.length, crc.getValue());
    }
  }
}
