package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.hdfs.client.HdfsDataOutputStream;
import org.apache.hadoop.hdfs.client.HdfsDataOutputStream.SyncFlag;
import org.apache.hadoop.io.IOUtils;

/** Calls on the streams that earlier steps left open. */
final class StreamCalls {
  /** Every write ends in one of these, so that nothing is under way when the next step looks. */
  enum Flush {
    HFLUSH,
    HSYNC,
    UPDATE_LENGTH,
    END_BLOCK;

    void apply(FSDataOutputStream out) throws IOException {
      HdfsDataOutputStream stream = (HdfsDataOutputStream) out;
      switch (this) {
        case HFLUSH -> stream.hflush();
        case HSYNC -> stream.hsync();
        case UPDATE_LENGTH -> stream.hsync(EnumSet.of(SyncFlag.UPDATE_LENGTH));
        case END_BLOCK -> stream.hsync(EnumSet.of(SyncFlag.UPDATE_LENGTH, SyncFlag.END_BLOCK));
      }
    }
  }

  /** What has become of a file since it was opened. */
  enum Fate {
    IN_PLACE,
    RENAMED,
    PARENT_RENAMED,
    DELETED,
    OVERWRITTEN;

    static Fate of(OpenStream stream, Tree tree) {
      Optional<String> now = tree.pathOf(stream.fileId());
      if (now.isEmpty()) {
        return tree.has(stream.createdAt()) ? OVERWRITTEN : DELETED;
      }
      if (now.get().equals(stream.createdAt())) {
        return IN_PLACE;
      }
      return tree.has(Tree.parent(stream.createdAt())) ? RENAMED : PARENT_RENAMED;
    }
  }

  private StreamCalls() {}

  static byte[] bytes(Picker pick) {
    int block = NewFile.BLOCK_SIZE;
    return bytes(pick, pick.oneOf(0, 1, 512, 700, 700, block, block + 1, 2 * block + 700));
  }

  static byte[] bytes(Picker pick, int count) {
    byte[] bytes = new byte[count];
    new Random(pick.step()).nextBytes(bytes);
    return bytes;
  }

  static Optional<Call> write(Picker pick, Flush flush) {
    // Hadoop's client breaks its own stream if it ends a block within the chunk that it appends to.
    return choose(
            pick,
            stream ->
                !racesWithBlockDeletion(stream, pick.tree())
                    && !(flush == Flush.END_BLOCK && stream.appending()))
        .map(key -> write(pick, key, flush));
  }

  static Optional<Call> close(Picker pick, Fate fate) {
    return choose(pick, fate).map(key -> close(pick, key));
  }

  static Optional<Integer> choose(Picker pick, Fate fate) {
    return choose(pick, stream -> Fate.of(stream, pick.tree()) == fate);
  }

  static Call close(Picker pick, int key) {
    boolean anyFailure = racesWithBlockDeletion(pick.reference().streams().get(key), pick.tree());
    return onStream(
        pick,
        key,
        "close",
        side -> {
          try {
            side.streams().remove(key).out().close();
          } catch (IOException e) {
            throw anyFailure ? new IOException(e) : e;
          }
        });
  }

  private static Call write(Picker pick, int key, Flush flush) {
    byte[] bytes = bytes(pick);
    return onStream(
        pick,
        key,
        "write %d bytes and %s".formatted(bytes.length, flush),
        side -> {
          OpenStream stream = side.streams().remove(key);
          try {
            stream.out().write(bytes);
            flush.apply(stream.out());
          } catch (IOException e) {
            IOUtils.closeStream(stream.out());
            throw e;
          }
          boolean midBlock = flush != Flush.END_BLOCK && (stream.midBlock() || bytes.length > 0);
          side.streams().put(key, stream.withMidBlock(midBlock));
        });
  }

  /**
   * Once a file is gone, its DataNodes may drop the block that they are receiving at any moment.
   * Its close has to fail, but either they or the NameNode can be the first to object.
   */
  private static boolean racesWithBlockDeletion(OpenStream stream, Tree tree) {
    return stream.midBlock() && tree.pathOf(stream.fileId()).isEmpty();
  }

  private static Optional<Integer> choose(Picker pick, Predicate<OpenStream> wanted) {
    var streams = pick.reference().streams();
    List<Integer> keys =
        streams.keySet().stream().filter(key -> wanted.test(streams.get(key))).toList();
    return keys.isEmpty() ? Optional.empty() : Optional.of(pick.from(keys));
  }

  private static Call onStream(Picker pick, int key, String what, Call.Command command) {
    OpenStream stream = pick.reference().streams().get(key);
    Optional<String> path = pick.tree().pathOf(stream.fileId());
    String text = "%s on the stream of step %d, now %s".formatted(what, key, path.orElse("gone"));
    return Call.doing(stream.caller(), text, command).changing(path.orElse(stream.createdAt()));
  }
}
