package io.tidefs.internal.protocol.link;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryonet.Connection;
import com.esotericsoftware.kryonet.Listener;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.protocol.wire.Codec;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link Link} on one KryoNet connection. Whatever goes wrong with it costs only this link. */
final class PackedLink<I, O> extends Listener implements Link<O> {
  private static final Logger LOG = LoggerFactory.getLogger(PackedLink.class);
  private static final Warnings WARNINGS = new Warnings(LOG::warn, System::nanoTime);

  // KryoNet reads one connection for as long as it has bytes, while all others wait.
  private static final int MAX_FRAMES_BEFORE_HELLO = 32;

  // The dialling end is an instance, and those whose calls wait for it must soon know if it froze.
  private static final int DIALLER_KEEP_ALIVE_MILLIS = 500;
  private static final int DIALLER_SILENCE_MILLIS = 3_000;
  private static final int KEEP_ALIVE_MILLIS = 2_000;
  private static final int SILENCE_MILLIS = 10_000;

  /** Longer than any pause between keep-alives, and shorter than either timeout. */
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(2_750);

  // Each link has at most one task in the queue.
  private static final Executor FLUSHER = Threads.pool("link-flush", 1, Integer.MAX_VALUE);

  private final Connection connection;
  private final Codec<I> incoming;
  private final Codec<O> outgoing;
  private final Inbox inbox = new Inbox();
  private final Outbox outbox;
  private final long openedAt = System.nanoTime();
  private final AtomicBoolean flushScheduled = new AtomicBoolean();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private LinkServer.@Nullable Acceptor<I, O> acceptor;
  private Consumer<Receiver<?>> onHeard = listener -> {};
  private int framesBeforeHello;
  private volatile @Nullable Receiver<I> receiver;
  private volatile @Nullable Thread receivingThread;
  private volatile long heardAt = openedAt;

  /** A flush has been put off until the end of this frame, or until the socket has room. */
  private volatile boolean flushOwed;

  PackedLink(Connection connection, Codec<I> incoming, Codec<O> outgoing) {
    this.connection = connection;
    this.incoming = incoming;
    this.outgoing = outgoing;
    this.outbox = new Outbox(connection);
    connection.setKeepAliveTCP(KEEP_ALIVE_MILLIS);
    connection.setTimeout(SILENCE_MILLIS);
  }

  /**
   * Makes this the accepting end, which takes nothing but a {@link Hello} at first.
   *
   * @param heard is given the receiver after each frame
   */
  void awaitHello(LinkServer.Acceptor<I, O> gate, Consumer<Receiver<?>> heard) {
    acceptor = gate;
    onHeard = heard;
    connection.addListener(this);
  }

  /** Makes this the dialling end. */
  void sayHello(Hello hello, Receiver<I> listener) {
    connection.setKeepAliveTCP(DIALLER_KEEP_ALIVE_MILLIS);
    attach(listener);
    add(Hello.CODEC.encode(hello));
    connection.addListener(this);
    flush();
  }

  @Override
  public void enqueue(O message) {
    add(outgoing.encode(message));
  }

  @Override
  public void flush() {
    try {
      if (isReceivingHere() || !outbox.flush()) {
        flushOwed = true;
      }
    } catch (CancelledKeyException e) {
      close();
    }
  }

  @Override
  public void flushSoon() {
    if (isReceivingHere()) {
      flushOwed = true;
    } else if (!flushScheduled.getAndSet(true)) {
      FLUSHER.execute(
          () -> {
            flushScheduled.set(false);
            flush();
          });
    }
  }

  @Override
  public void close() {
    if (closed.complete(true)) {
      try {
        connection.close();
      } finally {
        outbox.discard();
      }
    }
  }

  /** Whether the other end is connected, and has yet to show the secret. */
  boolean isStranger() {
    return receiver == null && !closed.isDone();
  }

  @Override
  public void received(Connection source, Object object) {
    heardAt = System.nanoTime();
    if (isStranger() && ++framesBeforeHello > MAX_FRAMES_BEFORE_HELLO) {
      drop("it never said hello");
    }
    if (!(object instanceof ByteBuffer frame)) {
      return;
    }
    receivingThread = Thread.currentThread();
    try {
      unpack(frame);
    } catch (RuntimeException e) {
      drop(e.toString());
    } finally {
      receivingThread = null;
    }
    Optional.ofNullable(receiver).ifPresent(onHeard);
    flushIfOwed();
  }

  /** KryoNet calls this on each turn of its loop while the socket has room. */
  @Override
  public void idle(Connection source) {
    if (receiver == null && System.nanoTime() - openedAt > SILENCE_MILLIS * 1_000_000L) {
      drop("it never said hello");
    }
    flushIfOwed();
  }

  @Override
  public void disconnected(Connection source) {
    Receiver<I> listener = receiver;
    if (listener != null && !closed.isDone() && System.nanoTime() - heardAt > LONGEST_PAUSE_NANOS) {
      listener.fellSilent();
    }
    close();
  }

  private void unpack(ByteBuffer frame) {
    int maxBytes = acceptor == null ? MAX_CALL_BYTES : MAX_MESSAGE_BYTES;
    while (!closed.isDone()) {
      Receiver<I> listener = receiver;
      byte[] message = inbox.next(frame, listener == null ? Hello.MAX_BYTES : maxBytes);
      if (message == null) {
        return;
      }
      if (listener == null) {
        greet(Hello.CODEC.decode(message));
      } else {
        listener.received(incoming.decode(message));
      }
    }
  }

  private void greet(Hello hello) {
    if (hello.version() != Codec.VERSION) {
      drop("it speaks protocol " + hello.version() + ", not " + Codec.VERSION);
      return;
    }
    Receiver<I> accepted = requireNonNull(acceptor).accept(hello, this);
    if (accepted == null) {
      drop("its secret is wrong");
    } else {
      connection.setTimeout(DIALLER_SILENCE_MILLIS);
      attach(accepted);
    }
  }

  private void attach(Receiver<I> listener) {
    receiver = listener;
    var unused = closed.thenRun(listener::closed);
  }

  private void flushIfOwed() {
    if (flushOwed) {
      flushOwed = false;
      flush();
    }
  }

  private boolean isReceivingHere() {
    return Thread.currentThread().equals(receivingThread);
  }

  private void add(byte[] message) {
    if (!closed.isDone() && !outbox.add(message)) {
      drop("it has stopped reading");
    }
  }

  void drop(String reason) {
    WARNINGS.warn("Closing the link with " + connection.getRemoteAddressTCP() + ": " + reason);
    close();
  }
}
