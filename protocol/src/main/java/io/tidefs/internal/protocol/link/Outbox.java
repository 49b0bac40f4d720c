package io.tidefs.internal.protocol.link;

import com.esotericsoftware.kryonet.Connection;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/** Messages that wait to be sent. Whichever thread flushes packs them all into frames. */
final class Outbox {
  static final int MAX_WAITING_BYTES = 32 * 1024 * 1024;

  /** While all outboxes together hold more than this, only those that keep up take messages. */
  static final long MAX_BYTES_IN_PROCESS = 2L * MAX_WAITING_BYTES;

  private static final int KEEPING_UP_BYTES = 256 * 1024;

  /** The heap that a waiting message takes beside its bytes. */
  private static final int OVERHEAD_BYTES = 100;

  private static final AtomicLong BYTES_IN_PROCESS = new AtomicLong();

  private final Connection connection;
  private final Queue<ByteBuffer> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waitingBytes = new AtomicInteger();
  private final ReentrantLock flushing = new ReentrantLock();
  private volatile boolean discarded;

  Outbox(Connection connection) {
    this.connection = connection;
  }

  /** Returns false if the other side has stopped reading and too much has piled up. */
  boolean add(byte[] message) {
    int bytes = Integer.BYTES + message.length;
    int backlog = waitingBytes.get();
    if (backlog > MAX_WAITING_BYTES - bytes
        || (backlog > KEEPING_UP_BYTES && BYTES_IN_PROCESS.get() > MAX_BYTES_IN_PROCESS)) {
      return false;
    }
    charge(bytes + OVERHEAD_BYTES);
    waiting.add(ByteBuffer.allocate(bytes).putInt(message.length).put(message).flip());
    if (discarded) {
      discard();
    }
    return true;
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
    for (ByteBuffer next = waiting.peek();
        next != null && frame.hasRemaining();
        next = waiting.peek()) {
      Inbox.fill(frame, next);
      if (!next.hasRemaining()) {
        removeFirst();
      }
    }
  }

  /** Drops all that waits, now and from now on. The connection must be closed already. */
  void discard() {
    discarded = true;
    while (!waiting.isEmpty()) {
      removeFirst();
    }
  }

  private void removeFirst() {
    ByteBuffer removed = waiting.poll();
    if (removed != null) {
      charge(-removed.capacity() - OVERHEAD_BYTES);
    }
  }

  private void charge(int bytes) {
    waitingBytes.addAndGet(bytes);
    BYTES_IN_PROCESS.addAndGet(bytes);
  }
}
