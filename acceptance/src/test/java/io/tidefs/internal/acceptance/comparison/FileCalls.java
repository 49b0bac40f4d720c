package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.OpenFileEntry;
import org.apache.hadoop.hdfs.protocol.OpenFilesIterator.OpenFilesType;

/** Calls that change a file after it was first written, or that find it by other means. */
final class FileCalls {
  // A recovery waits for a heartbeat on each side, so few of the calls that could need one do.
  private static final int RECOVERY_PERCENT = 3;
  private static final Duration RECOVERY_LIMIT = Duration.ofMinutes(2);
  private static final Duration PAUSE = Duration.ofMillis(50);

  private FileCalls() {}

  static Call append(Picker pick) {
    String path = pick.file();
    return append(streamCaller(pick, path), path, pick.chance(30), StreamCalls.bytes(pick));
  }

  static Call append(Caller caller, String path, boolean newBlock, byte[] bytes) {
    return Call.doing(
            caller,
            "append %d bytes to %s, newBlock=%b".formatted(bytes.length, path, newBlock),
            side -> {
              try (FSDataOutputStream out = reopen(side, caller, path, newBlock)) {
                out.write(bytes);
              }
            })
        .changing(path);
  }

  static Call leaveAppending(Picker pick) {
    String path = pick.file();
    Caller caller = streamCaller(pick, path);
    boolean newBlock = pick.chance(30);
    return Call.doing(
            caller,
            "open a stream to append to %s, newBlock=%b".formatted(path, newBlock),
            side -> {
              FSDataOutputStream out = reopen(side, caller, path, newBlock);
              side.streams().put(pick.step(), new OpenStream(caller, path, out, true, true));
            })
        .changing(path);
  }

  static Call truncate(Picker pick) {
    String path = pick.file();
    List<Long> lengths = new ArrayList<>(List.of(0L));
    blocksOf(pick, path)
        .ifPresent(
            blocks -> {
              blocks.getLocatedBlocks().forEach(block -> lengths.add(block.getStartOffset()));
              lengths.add(blocks.getFileLength());
            });
    long boundary = pick.from(lengths);
    long length =
        pick.chance(RECOVERY_PERCENT)
            ? boundary + pick.oneOf(1, 512, 600)
            : pick.chance(10) ? pick.oneOf(-1L, 1L << 40) : boundary;
    return truncate(pick.userFor(path), path, length);
  }

  static Call truncate(User user, String path, long length) {
    return Call.asking(
            new Caller(user, Via.PROTOCOL),
            "truncate(%s, %d)".formatted(path, length),
            side ->
                settle(side, path, side.nameNode(user).truncate(path, length, side.holder(user))))
        .changing(path);
  }

  /** Leaves streams alone: what one does once it is fenced depends on who objects first. */
  static Optional<Call> recoverLease(Picker pick) {
    String path = pick.victim();
    Optional<LocatedBlocks> blocks = blocksOf(pick, path);
    boolean hasStream =
        blocks.isPresent()
            && pick.reference().streams().values().stream()
                .anyMatch(stream -> stream.fileId() == pick.tree().get(path).getFileId());
    boolean takesLong =
        blocks.filter(all -> all.getLastLocatedBlock() != null).isPresent()
            && !blocks.get().isLastBlockComplete();
    return hasStream || (takesLong && !pick.chance(10 * RECOVERY_PERCENT))
        ? Optional.empty()
        : Optional.of(recoverLease(pick.userFor(path), path));
  }

  static Call recoverLease(User user, String path) {
    return Call.asking(
            new Caller(user, Via.PROTOCOL),
            "recoverLease(%s)".formatted(path),
            side -> settle(side, path, side.nameNode(user).recoverLease(path, side.holder(user))))
        .changing(path);
  }

  static Call concat(Picker pick) {
    List<String> whole = pick.tree().paths(status -> isClosed(status) && status.getLen() > 0);
    List<String> targets =
        pick.tree().paths(FileCalls::isClosed).stream()
            .filter(path -> !siblingsAmong(whole, path).isEmpty())
            .toList();
    String target = targets.isEmpty() || pick.chance(20) ? pick.file() : pick.from(targets);
    List<String> siblings = siblingsAmong(whole, target);
    List<String> sources = new ArrayList<>();
    for (int count = pick.oneOf(0, 1, 1, 1, 1, 1, 2, 2); count > 0; count--) {
      sources.add(siblings.isEmpty() || pick.chance(10) ? pick.file() : pick.from(siblings));
    }
    User user = pick.chance(40) ? User.SUPERUSER : pick.userFor(target);
    return Call.doing(
            new Caller(user, Via.PROTOCOL),
            "concat(%s, %s)".formatted(target, sources),
            side -> side.nameNode(user).concat(target, sources.toArray(String[]::new)))
        .changing(target);
  }

  static Call checksum(Picker pick) {
    String path = pick.mostly(FileCalls::isClosed);
    Caller caller = streamCaller(pick, path);
    return Call.asking(
            caller,
            "getFileChecksum(%s)".formatted(path),
            side -> "" + side.fileSystem(caller.user()).getFileChecksum(new Path(path)))
        .changing(path);
  }

  /** Sorted by path, since only HDFS gives out ids in the order of creation. */
  static Call listOpenFiles(Picker pick) {
    String path = pick.chance(50) ? Tree.ROOT : pick.directory();
    User user = pick.chance(70) ? User.SUPERUSER : pick.user();
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "listOpenFiles(%s)".formatted(path),
        side -> {
          List<String> open = new ArrayList<>();
          RemoteIterator<OpenFileEntry> files =
              side.fileSystem(user)
                  .getClient()
                  .listOpenFiles(EnumSet.of(OpenFilesType.ALL_OPEN_FILES), path);
          while (files.hasNext()) {
            OpenFileEntry file = files.next();
            open.add(
                file.getFilePath() + " mine=" + file.getClientName().equals(side.holder(user)));
          }
          return open.stream().sorted().toList();
        });
  }

  /** A call on a path that starts from an inode's id. */
  static Call byId(Picker pick) {
    String start = pick.from(pick.tree().paths(status -> true));
    String rest = pick.chance(60) ? "" : "/" + pick.oneOf("a", "b", "c");
    String target = pick.fresh("moved");
    String verb = pick.oneOf("stat", "stat", "locate", "mkdirs", "delete", "rename");
    User user = pick.userFor(start);
    return Call.asking(
            new Caller(user, Via.PROTOCOL),
            "%s by the id of %s, then '%s'".formatted(verb, start, rest),
            side -> {
              HdfsFileStatus inode = side.nameNode(User.SUPERUSER).getFileInfo(start);
              String path = "/.reserved/.inodes/" + inode.getFileId() + rest;
              var nameNode = side.nameNode(user);
              return switch (verb) {
                case "stat" -> nameNode.getFileInfo(path);
                case "locate" -> nameNode.getBlockLocations(path, 0, 1);
                case "mkdirs" -> nameNode.mkdirs(path, new FsPermission("777"), true);
                case "delete" -> nameNode.delete(path, false);
                // Known difference: HDFS cannot rename the root into a directory without a crash.
                default -> !start.equals(Tree.ROOT) && nameNode.rename(path, target);
              };
            })
        .changing(start);
  }

  private static FSDataOutputStream reopen(Side side, Caller caller, String path, boolean newBlock)
      throws IOException {
    EnumSet<CreateFlag> flags = EnumSet.of(CreateFlag.APPEND);
    if (newBlock) {
      flags.add(CreateFlag.NEW_BLOCK);
    }
    return side.fileSystem(caller.user()).append(new Path(path), flags, NewFile.BUFFER_SIZE, null);
  }

  static boolean isClosed(HdfsFileStatus status) {
    return status instanceof HdfsLocatedFileStatus file
        && file.isFile()
        && !file.getLocatedBlocks().isUnderConstruction();
  }

  private static List<String> siblingsAmong(List<String> paths, String path) {
    return paths.stream()
        .filter(other -> !other.equals(path) && Tree.parent(other).equals(Tree.parent(path)))
        .toList();
  }

  private static Caller streamCaller(Picker pick, String path) {
    return new Caller(pick.userFor(path), Via.FILE_SYSTEM);
  }

  private static Optional<LocatedBlocks> blocksOf(Picker pick, String path) {
    return pick.tree().get(path) instanceof HdfsLocatedFileStatus file
        ? Optional.ofNullable(file.getLocatedBlocks())
        : Optional.empty();
  }

  /** Waits within the step, so that both sides close the file in the same one. */
  private static String settle(Side side, String path, boolean atOnce) throws IOException {
    long deadline = System.nanoTime() + RECOVERY_LIMIT.toNanos();
    while (!atOnce && !side.nameNode(User.SUPERUSER).isFileClosed(path)) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError(path + " was not closed");
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    return atOnce ? "closed at once" : "closed by a recovery";
  }
}
