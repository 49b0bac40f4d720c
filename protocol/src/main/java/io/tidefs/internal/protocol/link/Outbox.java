package io.tidefs.internal.protocol.link;

import com.esotericsoftware.kryonet.Connection;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;

/** Messages that wait to be sent. Whichever thread flushes packs them all into frames. */
final class Outbox {
  private static final int MAX_WAITING_BYTES = 32 * 1024 * 1024;

  private final Connection connection;
  private final Queue<ByteBuffer> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waitingBytes = new AtomicInteger();
  private final ReentrantLock flushing = new ReentrantLock();

  Outbox(Connection connection) {
    this.connection = connection;
  }

  /** Returns false if the other side has stopped reading and too much has piled up. */
  boolean add(byte[] message) {
    int bytes = Integer.BYTES + message.length;
    if (waitingBytes.addAndGet(bytes) > MAX_WAITING_BYTES) {
      return false;
    }
    return waiting.add(ByteBuffer.allocate(bytes).putInt(message.length).put(message).flip());
  }

  /**
   * Sends all that waits, or leaves that to another thread which is at it.
   *
   * @return false if the socket filled up first
   */
  boolean flush() {
    // Looking again after each unlock catches a message whose own thread found the lock taken.
    while (!waiting.isEmpty() && connection.isConnected()) {
      if (connection.getTcpWriteBufferSize() >= FrameSerialization.MAX_FRAME_BYTES) {
        return false;
      }
      if (!flushing.tryLock()) {
        break;
      }
      try {
        connection.sendTCP(this);
      } finally {
        flushing.unlock();
      }
    }
    return true;
  }

  /** Moves as many bytes as fit. KryoNet calls back for this while it sends, under its own lock. */
  void drainTo(ByteBuffer frame) {
    int start = frame.position();
    for (ByteBuffer next = waiting.peek();
        next != null && frame.hasRemaining();
        next = waiting.peek()) {
      Inbox.fill(frame, next);
      if (!next.hasRemaining()) {
        waiting.remove();
      }
    }
    waitingBytes.addAndGet(start - frame.position());
  }
}
