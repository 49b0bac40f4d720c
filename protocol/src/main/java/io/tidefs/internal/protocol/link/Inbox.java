package io.tidefs.internal.protocol.link;

import io.tidefs.internal.protocol.wire.WireException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts frames back into messages. Each has its length in front, and may span frames. */
final class Inbox {
  private final ByteBuffer header = ByteBuffer.allocate(Integer.BYTES);
  private @Nullable ByteBuffer body;
  private int length;

  /**
   * Consumes the frame up to the end of the next message.
   *
   * @return that message, or null if the frame ran out first
   * @throws WireException if the message is longer than {@code maxBytes}
   */
  byte @Nullable [] next(ByteBuffer frame, int maxBytes) {
    if (body == null) {
      if (!fill(header, frame)) {
        return null;
      }
      length = header.getInt(0);
      if (length < 0 || length > maxBytes) {
        throw WireException.tooLarge(length, maxBytes);
      }
      header.clear();
      body = ByteBuffer.allocate(Math.min(length, FrameSerialization.MAX_FRAME_BYTES));
    }
    // Memory follows the bytes that have come, not those that were promised.
    while (fill(body, frame) && body.capacity() < length) {
      body = ByteBuffer.allocate(Math.min(length, 2 * body.capacity())).put(body.flip());
    }
    if (body.hasRemaining()) {
      return null;
    }
    byte[] message = body.array();
    body = null;
    return message;
  }

  /** Moves as many bytes as fit, and says whether the target is now full. */
  static boolean fill(ByteBuffer target, ByteBuffer source) {
    int count = Math.min(target.remaining(), source.remaining());
    target.put(target.position(), source, source.position(), count);
    target.position(target.position() + count);
    source.position(source.position() + count);
    return !target.hasRemaining();
  }
}
