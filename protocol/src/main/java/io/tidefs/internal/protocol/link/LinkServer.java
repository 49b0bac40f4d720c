package io.tidefs.internal.protocol.link;

import com.esotericsoftware.kryonet.Connection;
import com.esotericsoftware.kryonet.Listener;
import com.esotericsoftware.kryonet.Server;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.wire.Codec;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts links, and serves them all on one daemon thread. */
public final class LinkServer implements AutoCloseable {
  /** Connections that have not shown the secret. Each has 195 KiB of buffers, as a link has. */
  static final int MAX_STRANGERS = 128;

  private static final Logger LOG = LoggerFactory.getLogger(LinkServer.class);
  private static final int MAX_LINKS = 2048;
  private static final int BIND_ATTEMPTS = 10;
  private static final int TURN_MILLIS = 250;

  private final Server server;
  private final InetSocketAddress address;
  private final Deque<PackedLink<?, ?>> strangers = new ArrayDeque<>();
  private final Deque<Link.Receiver<?>> heard = new ArrayDeque<>();
  private volatile boolean closed;

  /** Decides who is let in. */
  @FunctionalInterface
  public interface Acceptor<I, O> {
    /** Returns the receiver for a new link, or null to refuse it. */
    Link.@Nullable Receiver<I> accept(Hello hello, Link<O> link);
  }

  private LinkServer(Server server, InetSocketAddress address) {
    this.server = server;
    this.address = address;
  }

  /** Listens on the address, or on a free port of its host if the port is 0. */
  public static <I, O> LinkServer start(
      InetSocketAddress address, Codec<I> incoming, Codec<O> outgoing, Acceptor<I, O> acceptor)
      throws IOException {
    return start(address, incoming, outgoing, acceptor, MAX_LINKS);
  }

  static <I, O> LinkServer start(
      InetSocketAddress address,
      Codec<I> incoming,
      Codec<O> outgoing,
      Acceptor<I, O> acceptor,
      int maxLinks)
      throws IOException {
    Server server =
        new Server(
            FrameSerialization.WRITE_BUFFER_BYTES,
            FrameSerialization.READ_BUFFER_BYTES,
            new FrameSerialization());
    LinkServer started = new LinkServer(server, bind(server, address));
    server.addListener(
        new Listener() {
          @Override
          public void connected(Connection connection) {
            PackedLink<I, O> link = new PackedLink<>(connection, incoming, outgoing);
            link.awaitHello(acceptor, started::noteHeard);
            started.admit(link, maxLinks);
          }
        });
    Threads.named("link-server").newThread(started::serve).start();
    return started;
  }

  // KryoNet does not tell which port 0 became, so a free one is found first, and may be lost.
  private static InetSocketAddress bind(Server server, InetSocketAddress wanted)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        InetSocketAddress address = wanted.getPort() == 0 ? freePort(wanted.getAddress()) : wanted;
        server.bind(address, null);
        return address;
      } catch (BindException e) {
        if (wanted.getPort() != 0 || attempt == BIND_ATTEMPTS) {
          server.dispose();
          throw new IOException("Cannot listen on " + wanted + ": " + e.getMessage(), e);
        }
      }
    }
  }

  private static InetSocketAddress freePort(InetAddress host) throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, host)) {
      return new InetSocketAddress(host, probe.getLocalPort());
    }
  }

  public InetSocketAddress address() {
    return address;
  }

  /** The oldest stranger makes room, so that a flood of silent ones locks nobody out. */
  private void admit(PackedLink<?, ?> link, int maxLinks) {
    strangers.add(link);
    if (server.getConnections().length - strangers.size() >= maxLinks) {
      link.drop("there are " + maxLinks + " links already");
    } else if (strangers.size() > MAX_STRANGERS) {
      PackedLink<?, ?> oldest = strangers.remove();
      if (oldest.isStranger()) {
        oldest.drop("too many connections have yet to say hello");
      }
    }
  }

  // A link's frames of one turn come in a row, so each link is noted once.
  private void noteHeard(Link.Receiver<?> receiver) {
    if (!receiver.equals(heard.peekLast())) {
      heard.add(receiver);
    }
  }

  private void serve() {
    while (!closed) {
      try {
        server.update(TURN_MILLIS);
      } catch (IOException | RuntimeException e) {
        LOG.warn("The link server on {} goes on after an error", address, e);
      }
      strangers.removeIf(link -> !link.isStranger());
      while (!heard.isEmpty()) {
        heard.remove().drained();
      }
    }
    try {
      server.dispose();
    } catch (IOException e) {
      LOG.debug("The link server on {} did not close cleanly", address, e);
    }
  }

  /** Closes the server and its links within a quarter of a second. */
  @Override
  public void close() {
    closed = true;
  }
}
