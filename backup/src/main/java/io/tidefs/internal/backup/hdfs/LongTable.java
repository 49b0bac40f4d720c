package io.tidefs.internal.backup.hdfs;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * A hash table from ids to a few numbers. It lies in a mapped file that has no name, so it takes no
 * heap and leaves nothing behind. No id is 0, and what was never set reads as 0.
 */
final class LongTable {
  private static final int SEGMENT_LONGS = 1 << 27;
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final List<LongBuffer> segments = new ArrayList<>();
  private final int width;
  private final long slots;

  /** Has room for that many ids, and no more. */
  LongTable(Path directory, long ids, int columns) throws IOException {
    width = columns + 1;
    slots = ids + ids / 2 + 1;
    long longs = slots * width;
    try (FileChannel file =
        FileChannel.open(
            Files.createTempFile(directory, "tidefs-import-", ""), READ, WRITE, DELETE_ON_CLOSE)) {
      // Written out now, because a full disk would later be a fault in memory.
      ByteBuffer zeros = ByteBuffer.allocate(1 << 16);
      while (file.position() < longs * Long.BYTES) {
        file.write(zeros.clear());
      }
      for (long from = 0; from < longs; from += SEGMENT_LONGS) {
        long bytes = Math.min(SEGMENT_LONGS, longs - from) * Long.BYTES;
        segments.add(
            file.map(FileChannel.MapMode.READ_WRITE, from * Long.BYTES, bytes).asLongBuffer());
      }
    } catch (IOException e) {
      throw new IOException(
          "Cannot keep %s bytes in %s (%s). Name another directory with --scratch"
              .formatted(longs * Long.BYTES, directory, e),
          e);
    }
  }

  boolean contains(long id) {
    return read(find(id)) != 0;
  }

  long get(long id, int column) {
    return read(find(id) + 1 + column);
  }

  void add(long id, int column, long amount) {
    long slot = find(id);
    write(slot, id);
    write(slot + 1 + column, read(slot + 1 + column) + amount);
  }

  /** The action may change any number, but must add no id. */
  void forEachId(LongConsumer action) {
    for (long slot = 0; slot < slots; slot++) {
      long id = read(slot * width);
      if (id != 0) {
        action.accept(id);
      }
    }
  }

  /** Where the id is, or would go. */
  private long find(long id) {
    long slot = ((id * GOLDEN_RATIO) >>> 1) / (Long.MAX_VALUE / slots + 1);
    for (long found = read(slot * width); found != id && found != 0; found = read(slot * width)) {
      slot = (slot + 1) % slots;
    }
    return slot * width;
  }

  private long read(long index) {
    return segments.get((int) (index / SEGMENT_LONGS)).get((int) (index % SEGMENT_LONGS));
  }

  private void write(long index, long value) {
    segments.get((int) (index / SEGMENT_LONGS)).put((int) (index % SEGMENT_LONGS), value);
  }
}
