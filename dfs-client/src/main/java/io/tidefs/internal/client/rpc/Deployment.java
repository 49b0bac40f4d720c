package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The links to one deployment's instances, and the ways of getting one.
 *
 * <p>With no link, one caller invokes and the rest wait for the link that this brings: if all
 * invoked at once, the platform would start instances for nothing. But the platform also keeps
 * choosing an instance that has frozen, for as long as it has a free slot. So when one has gone
 * silent, a caller summons another, with enough idle invocations to fill those slots and one more.
 */
final class Deployment {
  private static final long COLD_START_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long SUMMONS_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long CONNECT_BACK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long SUMMONS_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final long SUSPENSION_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final int MAX_SILENT = 3;

  private final HttpShare httpShare;
  private final Batcher batcher;
  private final Clock clock;
  private final Runnable invokeIdly;
  private volatile List<InstanceLink> links = List.of();

  /** Completed and replaced whenever those who wait for a link should look again. */
  private CompletableFuture<Boolean> news = new CompletableFuture<>();

  /** Until when callers without a link wait for one. */
  private long holdUntil;

  /** Whether invocations get through, so that all may invoke if still no link comes. */
  private boolean answering;

  /** How many instances have left a call unanswered since the last summons or the last new link. */
  private int silent;

  private long summonedAt;

  /**
   * Makes a deployment with no links.
   *
   * @param invokeIdly starts an invocation that asks for nothing but a link, without waiting
   */
  Deployment(HttpShare httpShare, Batcher batcher, Clock clock, Runnable invokeIdly) {
    this.httpShare = httpShare;
    this.batcher = batcher;
    this.clock = clock;
    this.invokeIdly = invokeIdly;
    this.holdUntil = clock.nanos();
    this.summonedAt = holdUntil - SUMMONS_INTERVAL_NANOS;
  }

  /**
   * Returns a link, or null if the caller is to invoke and then say how that went.
   *
   * @param mayShare whether this call may be one of those that show the platform the load
   */
  @Nullable InstanceLink link(RandomGenerator random, boolean mayShare, long deadline)
      throws InterruptedException {
    while (true) {
      List<InstanceLink> open = links;
      if (!open.isEmpty()) {
        return mayShare && httpShare.draw(random) ? null : open.get(random.nextInt(open.size()));
      }
      CompletableFuture<Boolean> awaited;
      long pause;
      synchronized (this) {
        if (!links.isEmpty()) {
          continue;
        }
        long now = clock.nanos();
        if (now - deadline >= 0 || takeTurn(now)) {
          return null;
        }
        awaited = news;
        pause = Math.min(holdUntil - now, deadline - now);
      }
      clock.await(awaited, pause);
    }
  }

  boolean isLinked() {
    return !links.isEmpty();
  }

  /** An instance has answered an invocation. */
  synchronized void reached() {
    if (!answering) {
      answering = true;
      hold(CONNECT_BACK_NANOS);
    }
  }

  /**
   * An invocation has failed.
   *
   * @param shared whether it was made although there was a link
   * @param overdue whether it failed by having no answer in good time
   */
  synchronized void missed(boolean shared, boolean overdue) {
    if (shared) {
      if (overdue) {
        // It still has its slot. If that is on an instance which is starting, more would start
        // more.
        httpShare.suspend(SUSPENSION_NANOS);
      }
    } else if (links.isEmpty()) {
      // It may only be a slow start, which every further summons would make slower.
      if (overdue && clock.nanos() - summonedAt >= SUMMONS_INTERVAL_NANOS) {
        silent = Math.max(silent, 1);
      }
      answering = false;
      hold(0);
    }
  }

  synchronized InstanceLink add(Link<Call> link) {
    InstanceLink added = new InstanceLink(link, batcher, clock, this::remove);
    links = Stream.concat(links.stream(), Stream.of(added)).toList();
    silent = 0;
    hold(0);
    return added;
  }

  private synchronized void remove(InstanceLink closed, boolean wentSilent) {
    links = links.stream().filter(link -> !link.equals(closed)).toList();
    silent = Math.min(MAX_SILENT, silent + (wentSilent ? 1 : 0));
    answering = false;
    hold(0);
  }

  /** Whether this caller is to invoke now. */
  private boolean takeTurn(long now) {
    if (now - holdUntil < 0) {
      return false;
    }
    if (silent > 0) {
      for (int i = 0; i <= silent * Routing.SLOTS_PER_INSTANCE; i++) {
        invokeIdly.run();
      }
      silent = 0;
      summonedAt = now;
      holdUntil = now + SUMMONS_NANOS;
      return false;
    }
    holdUntil = answering ? now : now + COLD_START_NANOS;
    return true;
  }

  private void hold(long nanos) {
    holdUntil = clock.nanos() + nanos;
    news.complete(true);
    news = new CompletableFuture<>();
  }
}
