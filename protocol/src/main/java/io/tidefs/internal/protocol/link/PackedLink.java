package io.tidefs.internal.protocol.link;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryonet.Connection;
import com.esotericsoftware.kryonet.Listener;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.wire.Codec;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link Link} on one KryoNet connection. Whatever goes wrong with it costs only this link. */
final class PackedLink<I, O> extends Listener implements Link<O> {
  private static final Logger LOG = LoggerFactory.getLogger(PackedLink.class);
  private static final int MAX_MESSAGE_BYTES = 8 * 1024 * 1024;
  private static final int KEEP_ALIVE_MILLIS = 2_000;
  private static final int SILENCE_MILLIS = 10_000;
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
  private volatile @Nullable Receiver<I> receiver;
  private volatile @Nullable Thread receivingThread;

  PackedLink(Connection connection, Codec<I> incoming, Codec<O> outgoing) {
    this.connection = connection;
    this.incoming = incoming;
    this.outgoing = outgoing;
    this.outbox = new Outbox(connection);
    connection.setKeepAliveTCP(KEEP_ALIVE_MILLIS);
    connection.setTimeout(SILENCE_MILLIS);
  }

  /** Makes this the accepting end, which hears nothing but a {@link Hello} at first. */
  void awaitHello(LinkServer.Acceptor<I, O> gate) {
    acceptor = gate;
    connection.addListener(this);
  }

  /** Makes this the dialling end. */
  void sayHello(Hello hello, Receiver<I> listener) {
    attach(listener);
    enqueue(Hello.CODEC.encode(hello));
    connection.addListener(this);
    flush();
  }

  @Override
  public void send(O message) {
    enqueue(outgoing.encode(message));
    if (!isReceivingHere()) {
      flush();
    }
  }

  @Override
  public void sendSoon(O message) {
    enqueue(outgoing.encode(message));
    if (!isReceivingHere() && !flushScheduled.getAndSet(true)) {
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
      connection.close();
    }
  }

  @Override
  public void received(Connection source, Object object) {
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
    flush();
  }

  /** KryoNet calls this on each turn of its loop while the socket has room. */
  @Override
  public void idle(Connection source) {
    if (receiver == null && System.nanoTime() - openedAt > SILENCE_MILLIS * 1_000_000L) {
      drop("it never said hello");
    }
    flush();
  }

  @Override
  public void disconnected(Connection source) {
    close();
  }

  private void unpack(ByteBuffer frame) {
    while (!closed.isDone()) {
      Receiver<I> listener = receiver;
      byte[] message = inbox.next(frame, listener == null ? Hello.MAX_BYTES : MAX_MESSAGE_BYTES);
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
      attach(accepted);
    }
  }

  private void attach(Receiver<I> listener) {
    receiver = listener;
    var unused = closed.thenRun(listener::closed);
  }

  private boolean isReceivingHere() {
    return Thread.currentThread().equals(receivingThread);
  }

  private void enqueue(byte[] message) {
    if (!closed.isDone() && !outbox.add(message)) {
      drop("it has stopped reading");
    }
  }

  private void flush() {
    try {
      outbox.flush();
    } catch (CancelledKeyException e) {
      close();
    }
  }

  private void drop(String reason) {
    LOG.warn("Closing the link with {}: {}", connection.getRemoteAddressTCP(), reason);
    close();
  }
}
