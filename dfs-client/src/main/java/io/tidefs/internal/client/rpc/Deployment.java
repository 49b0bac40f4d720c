package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The links to one deployment's instances. With none, one caller invokes and the rest wait for the
 * link that this brings: if all invoked at once, the platform would start instances for nothing.
 */
final class Deployment {
  private static final long COLD_START_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long CONNECT_BACK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** The wait for a link. Once it has run out, callers use HTTP without delay until one comes. */
  private static final class Wait {
    private final CompletableFuture<Boolean> over = new CompletableFuture<>();
    private volatile long until;

    Wait(long until) {
      this.until = until;
    }
  }

  private final HttpShare httpShare;
  private final Batcher batcher;
  private final Clock clock;
  private final AtomicReference<@Nullable Wait> wait = new AtomicReference<>();
  private volatile List<InstanceLink> links = List.of();

  Deployment(HttpShare httpShare, Batcher batcher, Clock clock) {
    this.httpShare = httpShare;
    this.batcher = batcher;
    this.clock = clock;
  }

  /** Returns a link, or null if the caller is to invoke and then report with {@link #invoked}. */
  @Nullable InstanceLink link(RandomGenerator random, long deadline) throws InterruptedException {
    while (true) {
      List<InstanceLink> open = links;
      if (!open.isEmpty()) {
        return httpShare.draw(random) ? null : open.get(random.nextInt(open.size()));
      }
      long now = clock.nanos();
      Wait current = wait.compareAndExchange(null, new Wait(now + COLD_START_NANOS));
      if (current == null || now - current.until >= 0 || now - deadline >= 0) {
        return null;
      }
      clock.await(current.over, CHECK_NANOS);
    }
  }

  void invoked(boolean reachedInstance) {
    Wait current = wait.get();
    long soon = clock.nanos() + CONNECT_BACK_NANOS;
    if (!reachedInstance || !links.isEmpty()) {
      endWait();
    } else if (current != null && current.until - soon > 0) {
      current.until = soon;
    }
  }

  synchronized InstanceLink add(Link<Call> link) {
    InstanceLink added = new InstanceLink(link, batcher, clock, this::remove);
    links = Stream.concat(links.stream(), Stream.of(added)).toList();
    endWait();
    return added;
  }

  private synchronized void remove(InstanceLink closed) {
    links = links.stream().filter(link -> !link.equals(closed)).toList();
  }

  private void endWait() {
    Wait current = wait.getAndSet(null);
    if (current != null) {
      current.over.complete(true);
    }
  }
}
