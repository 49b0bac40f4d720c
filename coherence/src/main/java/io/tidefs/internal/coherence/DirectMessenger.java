package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.Secrets;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.link.Hello;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.link.LinkDialer;
import io.tidefs.internal.protocol.wire.Codec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends invalidations on links straight to each member's {@link DirectReceiver}.
 *
 * <p>A dead member's port may have passed to any other process. So a link is opened with a secret
 * that is good for that member alone, and an acknowledgement counts only if it names the member,
 * whose name the link has not carried.
 */
final class DirectMessenger implements Messenger, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DirectMessenger.class);

  record Notice(long number, List<Invalidation> invalidations) {
    static final Codec<Notice> CODEC = new Codec<>(Notice.class);
  }

  record Ack(long number, String instance) {
    static final Codec<Ack> CODEC = new Codec<>(Ack.class);
  }

  private final String secret;
  private final Map<Member, Peer> peers = new ConcurrentHashMap<>();
  private final ExecutorService dialling = Threads.pool("peer-dial", 8, Routing.MAX_DEPLOYMENTS);

  DirectMessenger(String secret) {
    this.secret = secret;
  }

  @Override
  public CompletableFuture<Boolean> send(Member member, List<Invalidation> invalidations) {
    return peers.computeIfAbsent(member, Peer::new).send(invalidations);
  }

  @Override
  public void close() {
    dialling.shutdown();
    peers.values().forEach(Peer::hangUp);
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
      if (unacknowledged.size() >= Messengers.MAX_WAITING) {
        return CompletableFuture.completedFuture(false);
      }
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

    void hangUp() {
      var unused = link.thenAccept(Link::close);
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
                new InetSocketAddress(member.host(), member.port()),
                new Hello(Secrets.derive(secret, member.instance())),
                Ack.CODEC,
                Notice.CODEC,
                open -> this));
      } catch (IOException | RuntimeException e) {
        LOG.debug("Cannot reach {}", member, e);
        closed();
      }
    }

    @Override
    public void received(Ack ack) {
      if (!ack.instance().equals(member.instance())) {
        hangUp();
        return;
      }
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
