package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.Secrets;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.link.Hello;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.link.LinkDialer;
import io.tidefs.internal.protocol.link.LinkServer;
import io.tidefs.internal.protocol.wire.Codec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Invalidations and their acknowledgements on links straight between instances. */
public final class DirectMessenger implements Messenger, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DirectMessenger.class);
  private static final Codec<Notice> NOTICES = new Codec<>(Notice.class);
  private static final Codec<Ack> ACKS = new Codec<>(Ack.class);

  record Notice(long number, List<Invalidation> invalidations) {}

  record Ack(long number) {}

  private final LinkServer server;
  private final Hello hello;
  private final Map<Member, Peer> peers = new ConcurrentHashMap<>();
  private final ExecutorService dialling = Threads.pool("peer-dial", 8, Routing.MAX_DEPLOYMENTS);

  private DirectMessenger(LinkServer server, Hello hello) {
    this.server = server;
    this.hello = hello;
  }

  /** Listens on a free port, and acknowledges each notice when {@code apply} has returned. */
  public static DirectMessenger start(
      InetAddress host, String secret, int deployment, Consumer<List<Invalidation>> apply)
      throws IOException {
    LinkServer server =
        LinkServer.start(
            new InetSocketAddress(host, 0),
            NOTICES,
            ACKS,
            (hello, link) ->
                Secrets.matches(secret, hello.secret()) ? new Responder(link, apply) : null);
    return new DirectMessenger(server, new Hello(secret, deployment));
  }

  public InetSocketAddress address() {
    return server.address();
  }

  @Override
  public CompletableFuture<Boolean> send(Member member, List<Invalidation> invalidations) {
    return peers.computeIfAbsent(member, Peer::new).send(invalidations);
  }

  @Override
  public void close() {
    server.close();
    dialling.shutdown();
    peers.values().stream()
        .map(peer -> peer.link)
        .filter(Future::isDone)
        .forEach(link -> link.join().close());
  }

  private record Responder(Link<Ack> link, Consumer<List<Invalidation>> apply)
      implements Link.Receiver<Notice> {
    @Override
    public void received(Notice notice) {
      apply.accept(notice.invalidations());
      link.send(new Ack(notice.number()));
    }

    @Override
    public void closed() {
      // The sender dials again when it has something to say.
    }
  }

  /** One link's life. When it ends, the next notice for that member makes a new one. */
  private final class Peer implements Link.Receiver<Ack> {
    private final Member member;
    private final CompletableFuture<Link<Notice>> link = new CompletableFuture<>();
    private final AtomicLong numbers = new AtomicLong();
    private final Map<Long, CompletableFuture<Boolean>> unacknowledged = new ConcurrentHashMap<>();
    private volatile boolean closed;

    Peer(Member member) {
      this.member = member;
    }

    CompletableFuture<Boolean> send(List<Invalidation> invalidations) {
      Notice notice = new Notice(numbers.getAndIncrement(), invalidations);
      CompletableFuture<Boolean> ack = new CompletableFuture<>();
      unacknowledged.put(notice.number(), ack);
      if (notice.number() == 0) {
        startDialling();
      }
      var unused = link.thenAccept(open -> open.send(notice));
      if (closed) {
        ack.complete(false);
      }
      return ack;
    }

    private void startDialling() {
      try {
        dialling.execute(this::dial);
      } catch (RejectedExecutionException e) {
        closed();
      }
    }

    private void dial() {
      try {
        link.complete(
            LinkDialer.dial(
                InetSocketAddress.createUnresolved(member.host(), member.port()),
                hello,
                ACKS,
                NOTICES,
                open -> this));
      } catch (IOException | RuntimeException e) {
        LOG.debug("Cannot reach {}", member, e);
        closed();
      }
    }

    @Override
    public void received(Ack ack) {
      CompletableFuture<Boolean> waiting = unacknowledged.remove(ack.number());
      if (waiting != null) {
        waiting.complete(true);
      }
    }

    @Override
    public void closed() {
      closed = true;
      peers.remove(member, this);
      unacknowledged.values().forEach(waiting -> waiting.complete(false));
    }
  }
}
