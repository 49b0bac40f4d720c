package io.tidefs.internal.backup.dump;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tidefs.internal.protocol.Bytes;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;

/** Gathers items into frames, and writes each with a checksum of all that has gone before. */
final class FrameWriter implements AutoCloseable {
  // Leaves room for the widest row, and for data that grows when it is compressed.
  private static final int BATCH_BYTES = Frame.MAX_BYTES / 4;

  private record Kind(Frame.Action action, String table) {}

  private final CRC32C checksum = new CRC32C();
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
  private final byte[] compressed = new byte[Frame.MAX_BYTES];
  private final Map<Kind, List<Bytes>> pending = new LinkedHashMap<>();
  private final DataOutputStream out;
  private int pendingBytes;
  private long items;

  FrameWriter(OutputStream sink, List<Frame.Schema> tables) throws IOException {
    out = new DataOutputStream(new CheckedOutputStream(sink, checksum));
    out.write(Frame.MAGIC.getBytes(US_ASCII));
    out.writeInt(Frame.VERSION);
    write(new Frame.Header(tables));
  }

  long items() {
    return items;
  }

  /** Items of different actions or tables keep their order only across a {@link #flush}. */
  void add(Frame.Action action, String table, byte[] item) {
    pending
        .computeIfAbsent(new Kind(action, table), kind -> new ArrayList<>())
        .add(Bytes.copyOf(item));
    pendingBytes += item.length;
    items++;
    if (pendingBytes >= BATCH_BYTES) {
      flush();
    }
  }

  void flush() {
    pending.forEach((kind, some) -> write(new Frame.Batch(kind.action, kind.table, some)));
    pending.clear();
    pendingBytes = 0;
  }

  void finish(long moment) {
    flush();
    write(new Frame.End(items, moment));
  }

  /** Leaves the sink open. */
  @Override
  public void close() {
    deflater.end();
  }

  private void write(Frame frame) {
    deflater.reset();
    deflater.setInput(Frame.CODEC.encode(frame));
    deflater.finish();
    int length = 0;
    while (!deflater.finished()) {
      length += deflater.deflate(compressed, length, compressed.length - length);
    }
    try {
      out.writeInt(length);
      out.write(compressed, 0, length);
      out.writeInt((int) checksum.getValue());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
