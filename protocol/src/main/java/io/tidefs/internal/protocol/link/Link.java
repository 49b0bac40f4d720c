package io.tidefs.internal.protocol.link;

/**
 * The sending half of a connection. Messages arrive in order or, once the link has closed, not at
 * all. No method waits for the network, and all are safe for many threads.
 */
public interface Link<O> {
  /** Sends now, on this thread. Best when no other message is about to follow. */
  void send(O message);

  /** Leaves the sending to another thread, so that messages which come meanwhile share a frame. */
  void sendSoon(O message);

  void close();

  /** The receiving half. It runs on the link's own thread and must not block. */
  interface Receiver<I> {
    /** Whatever this sends on the same link goes out together, after the frame's last message. */
    void received(I message);

    /** Called once, from any thread. */
    void closed();
  }
}
