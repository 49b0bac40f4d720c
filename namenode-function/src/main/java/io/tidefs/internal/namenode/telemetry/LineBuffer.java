package io.tidefs.internal.namenode.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The lines that await a report. When it is full, new ones are dropped and counted. */
final class LineBuffer {
  private final int maxBytes;
  private final Deque<byte[]> lines = new ArrayDeque<>();
  private int bytes;
  private long dropped;

  LineBuffer(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  void add(String line) {
    byte[] text = line.getBytes(UTF_8);
    synchronized (this) {
      if (text.length < maxBytes - bytes) {
        lines.add(text);
        bytes += text.length + 1;
      } else {
        dropped++;
      }
    }
  }

  /** Takes out the oldest lines, each with its line break, until it has {@code enough} bytes. */
  Bytes take(int enough) {
    List<byte[]> taken = new ArrayList<>();
    int length = 0;
    synchronized (this) {
      while (length < enough && !lines.isEmpty()) {
        byte[] line = lines.remove();
        taken.add(line);
        length += line.length + 1;
      }
      bytes -= length;
    }
    ByteBuffer text = ByteBuffer.allocate(length);
    taken.forEach(line -> text.put(line).put((byte) '\n'));
    return Bytes.copyOf(text.array());
  }

  synchronized boolean hasAtLeast(int wanted) {
    return bytes >= wanted;
  }

  synchronized boolean isEmpty() {
    return lines.isEmpty();
  }

  /** How many lines it has ever dropped. */
  synchronized long dropped() {
    return dropped;
  }
}
