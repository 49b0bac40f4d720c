package io.tidefs.internal.acceptance.comparison;

import static org.apache.hadoop.fs.CreateFlag.APPEND;
import static org.apache.hadoop.fs.CreateFlag.CREATE;
import static org.apache.hadoop.fs.CreateFlag.OVERWRITE;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import io.tidefs.internal.acceptance.comparison.StreamCalls.Fate;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.crypto.CryptoProtocolVersion;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.io.EnumSetWritable;

/** Calls that make a file. */
final class CreateCalls {
  private CreateCalls() {}

  static Call writeWhole(Picker pick, boolean overwrite) {
    NewFile file = newFile(pick, overwrite);
    return writeWhole(streamCaller(pick, file), file, StreamCalls.bytes(pick));
  }

  static Call writeWhole(Caller caller, NewFile file, byte[] bytes) {
    return Call.doing(
            caller,
            "write %d bytes to %s and close".formatted(bytes.length, file),
            side -> {
              try (FSDataOutputStream out = side.streamApi(caller).create(file)) {
                out.write(bytes);
              }
            })
        .changing(file.path());
  }

  /** Gives nothing unless a stream's file is still where it was created. */
  static Optional<Call> overwriteOpenFile(Picker pick) {
    return StreamCalls.choose(pick, Fate.IN_PLACE)
        .map(key -> pick.reference().streams().get(key).createdAt())
        .map(path -> newFile(pick, path, true))
        .map(file -> writeWhole(streamCaller(pick, file), file, StreamCalls.bytes(pick)));
  }

  /**
   * Known difference: HDFS finds this fault last, after it has made parents and deleted a file to
   * overwrite. So nothing else is wrong with this call, and there is nothing to make or delete.
   */
  static Call blockTooLarge(Picker pick) {
    String path = Tree.child(pick.from(pick.tree().paths(HdfsFileStatus::isDirectory)), "huge");
    NewFile file = new NewFile(path, pick.mode(), EnumSet.of(CREATE), true, (short) 1, 1L << 48);
    return writeWhole(new Caller(User.ADMIN, Via.FILE_SYSTEM), file, new byte[0]);
  }

  static Call leaveOpen(Picker pick) {
    NewFile file = newFile(pick, pick.chance(20));
    Caller caller = streamCaller(pick, file);
    return Call.doing(
            caller,
            "open a stream to " + file,
            side -> {
              FSDataOutputStream out = side.streamApi(caller).create(file);
              side.streams()
                  .put(pick.step(), new OpenStream(caller, file.path(), out, false, false));
            })
        .changing(file.path());
  }

  static Call takeLease(Picker pick) {
    NewFile file = newFile(pick, pick.chance(20));
    User user = pick.userFor(file.path());
    Caller caller = new Caller(user, Via.PROTOCOL);
    return Call.asking(
            caller,
            "create " + file,
            side -> {
              HdfsFileStatus status = create(side.nameNode(user), side.holder(user), file);
              side.leases()
                  .put(pick.step(), new LeasedFile(user, file.path(), status.getFileId(), null));
              return status;
            })
        .changing(file.path());
  }

  /** What a writer does when it cannot reach the DataNodes of a block that is not its first. */
  static Call abandonSecondBlock(Picker pick) {
    NewFile file = newFile(pick, false);
    String path = file.path();
    User user = pick.userFor(path);
    Caller caller = new Caller(user, Via.FILE_SYSTEM);
    byte[] bytes = StreamCalls.bytes(pick, 1 + pick.random().nextInt(3000));
    return Call.asking(
            caller,
            "write %d bytes twice to %s, abandoning a block in between"
                .formatted(bytes.length, file),
            side -> {
              ClientProtocol nameNode = side.nameNode(user);
              try (FSDataOutputStream out = side.streamApi(caller).create(file)) {
                out.write(bytes);
                StreamCalls.Flush.END_BLOCK.apply(out);
                long id = nameNode.getFileInfo(path).getFileId();
                ExtendedBlock first =
                    nameNode.getBlockLocations(path, 0, 1).getLastLocatedBlock().getBlock();
                LocatedBlock second =
                    nameNode.addBlock(path, side.holder(user), first, null, id, null, null);
                nameNode.abandonBlock(second.getBlock(), id, path, side.holder(user));
                out.write(bytes);
                return second;
              }
            })
        .changing(path);
  }

  private static HdfsFileStatus create(ClientProtocol nameNode, String holder, NewFile file)
      throws IOException {
    return nameNode.create(
        file.path(),
        file.mode(),
        holder,
        new EnumSetWritable<>(file.flags(), CreateFlag.class),
        file.parents(),
        file.replication(),
        file.blockSize(),
        CryptoProtocolVersion.supported(),
        null,
        null);
  }

  private static Caller streamCaller(Picker pick, NewFile file) {
    Caller caller = pick.streamCallerFor(file.path());
    // FileContext would turn this into the append call.
    boolean appends = file.flags().contains(APPEND) && pick.tree().has(file.path());
    return appends ? new Caller(caller.user(), Via.FILE_SYSTEM) : caller;
  }

  private static NewFile newFile(Picker pick, boolean overwrite) {
    String path =
        pick.chance(overwrite ? 75 : 5) ? pick.oneOf(pick.file(), pick.victim()) : pick.fresh();
    return newFile(pick, path, overwrite);
  }

  private static NewFile newFile(Picker pick, String path, boolean overwrite) {
    EnumSet<CreateFlag> flags = EnumSet.of(overwrite ? OVERWRITE : CREATE);
    if (pick.chance(75)) {
      flags.add(CREATE);
    }
    while (pick.chance(25)) {
      flags.add(pick.oneOf(CreateFlag.values()));
    }
    if (pick.chance(2)) {
      flags.removeAll(List.of(CREATE, OVERWRITE));
    }
    long blockSize =
        pick.chance(88)
            ? NewFile.BLOCK_SIZE
            : pick.oneOf(-512L, 0L, 513L, 1024L, 1L << 27, 1L << 33);
    return new NewFile(path, pick.mode(), flags, pick.chance(70), pick.replication(), blockSize);
  }
}
