package io.tidefs.internal.protocol.link;

/**
 * The sending half of a connection. Messages arrive in order or, once the link has closed, not at
 * all. No method waits for the network, and all are safe for many threads.
 */
public interface Link<O> {
  /** The longest message that an accepting end takes: an answer, or an invalidation. */
  int MAX_MESSAGE_BYTES = 8 * 1024 * 1024;

  /** The longest that a dialling end takes. An instance keeps thousands of calls waiting. */
  int MAX_CALL_BYTES = 512 * 1024;

  /** Adds a message to those that the next flush will send. */
  void enqueue(O message);

  /** Sends all that is waiting, on this thread and in as few frames as it fits. */
  void flush();

  /** Leaves the flush to another thread, so that messages which come meanwhile share a frame. */
  void flushSoon();

  void close();

  default void send(O message) {
    enqueue(message);
    flush();
  }

  /** The receiving half. It runs on the link's own thread and must not block. */
  interface Receiver<I> {
    /** Whatever this sends on the same link goes out together, after the frame's last message. */
    void received(I message);

    /** A server calls this when it has read all that had arrived, on this link and its others. */
    default void drained() {}

    /** The other end has stopped without closing the link. {@link #closed} follows. */
    default void fellSilent() {}

    /** Called once, from any thread. */
    void closed();
  }
}
