package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Request;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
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
  // Long, or the instances that ended the thrashing would go again at once.
  private static final long THRASHING_NANOS = TimeUnit.MINUTES.toNanos(1);

  private static final long QUEUED_NANOS = TimeUnit.MILLISECONDS.toNanos(750);
  private static final int MAX_SILENT = 3;
  private static final Request.Occupy SUMMONS = new Request.Occupy(0);

  private final int number;
  private final Tuning tuning;
  private final HttpShare httpShare;
  private final Batcher batcher;
  private final Clock clock;
  private final Platform platform;
  private final AtomicBoolean beckoning = new AtomicBoolean();
  private volatile List<InstanceLink> links = List.of();
  private volatile long thrashingUntil;

  /** Completed and replaced whenever those who wait for a link should look again. */
  private CompletableFuture<Boolean> news = new CompletableFuture<>();

  /** Until when callers without a link wait for one. */
  private long holdUntil;

  /** Whether invocations get through, so that all may invoke if still no link comes. */
  private boolean answering;

  /** How many instances have left a call unanswered since the last summons or the last new link. */
  private int silent;

  private long summonedAt;
  private long lastInvoked;

  Deployment(int number, Tuning tuning, Platform platform, Batcher batcher, Clock clock) {
    this.number = number;
    this.tuning = tuning;
    this.platform = platform;
    this.batcher = batcher;
    this.clock = clock;
    this.holdUntil = clock.nanos();
    this.httpShare = new HttpShare(tuning, holdUntil);
    this.thrashingUntil = holdUntil;
    this.summonedAt = holdUntil - SUMMONS_INTERVAL_NANOS;
  }

  int number() {
    return number;
  }

  List<InstanceLink> links() {
    return links;
  }

  /** The link for a request, or null if there is none. */
  @Nullable InstanceLink link(
      Request<?> request, boolean resent, long now, RandomGenerator random) {
    List<InstanceLink> usable = LinkChoice.usable(links, now);
    if (usable.size() <= 1) {
      return usable.isEmpty() ? null : usable.get(0);
    }
    if (resent || !tuning.affinity()) {
      return LinkChoice.any(usable, random);
    }
    if (isThrashing(now)) {
      return LinkChoice.home(usable, request.home());
    }
    List<InstanceLink> helpful = LinkChoice.oneToEachCrowdedMachine(usable);
    return request instanceof Request.Mutation
        ? LinkChoice.home(helpful, request.home())
        : LinkChoice.homeOrIdler(helpful, request.home(), random);
  }

  /**
   * Says whether there is a link now. If not, the caller is to invoke and then say how that went.
   */
  boolean awaitLink(long deadline) throws InterruptedException {
    while (true) {
      CompletableFuture<Boolean> awaited;
      long pause;
      synchronized (this) {
        if (!links.isEmpty()) {
          return true;
        }
        long now = clock.nanos();
        if (now - deadline >= 0 || takeTurn(now)) {
          return false;
        }
        awaited = news;
        pause = Math.min(holdUntil - now, deadline - now);
      }
      clock.await(awaited, pause);
    }
  }

  /** Asks for a link in the background, for callers that have another deployment's to use. */
  void beckon() {
    if (!platform.isFull() && !beckoning.getAndSet(true)) {
      summonIfFrozen(clock.nanos());
      // Held until the link has had time to come.
      Request.Occupy occupy =
          new Request.Occupy((int) TimeUnit.NANOSECONDS.toMillis(CONNECT_BACK_NANOS));
      platform.invokeAside(
          number,
          occupy,
          result -> {
            result.ifPresent(this::noteWanted);
            beckoning.set(false);
          });
    }
  }

  /** A call has been answered on one of its links. */
  void served(Notes notes, long tookNanos, long now, RandomGenerator random) {
    if (notes.thrashing()) {
      thrashingUntil = now + THRASHING_NANOS;
    }
    Request.Occupy occupy = httpShare.afterCall(tookNanos, now, isThrashing(now), random);
    if (occupy != null && !platform.isFull()) {
      List<InstanceLink> before = links;
      long dueAt = now + TimeUnit.MILLISECONDS.toNanos(occupy.millis()) + QUEUED_NANOS;
      platform.invokeAside(
          number,
          occupy,
          outcome ->
              outcome.ifPresent(
                  result -> {
                    noteWanted(result);
                    // No cold start explains this. It has waited for a slot, as would a new
                    // client's first call.
                    if (clock.nanos() - dueAt > 0
                        && before.stream().anyMatch(link -> link.instance() == result.instance())) {
                      platform.noteFull();
                    }
                  }));
    }
  }

  private synchronized void noteWanted(Invocation.Result result) {
    lastInvoked = result.instance();
    long until = clock.nanos() + tuning.releaseAfter().toNanos();
    links.stream()
        .filter(link -> link.instance() == result.instance())
        .forEach(
            link -> {
              link.wantUntil(until);
              link.heed(result.notes());
            });
  }

  private boolean isThrashing(long now) {
    return now - thrashingUntil < 0;
  }

  /** An instance has answered an invocation. */
  synchronized void reached(Invocation.Result result) {
    noteWanted(result);
    if (!answering) {
      answering = true;
      hold(tuning.links() ? CONNECT_BACK_NANOS : 0);
    }
  }

  /**
   * An invocation has failed.
   *
   * @param overdue whether it failed by having no answer in good time
   */
  synchronized void missed(boolean overdue) {
    if (links.isEmpty()) {
      // It may only be a slow start, which every further summons would make slower.
      if (overdue && clock.nanos() - summonedAt >= SUMMONS_INTERVAL_NANOS) {
        silent = Math.max(silent, 1);
      }
      answering = false;
      hold(0);
    }
  }

  synchronized InstanceLink add(long instance, Link<Call> link) {
    InstanceLink added = new InstanceLink(number, instance, link, batcher, clock, this::remove);
    // The invocation that brought it may not be over for some time.
    int stillToRun = instance == lastInvoked ? 0 : Request.Occupy.MAX_MILLIS;
    added.wantUntil(clock.nanos() + tuning.releaseAfter().plusMillis(stillToRun).toNanos());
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
    if (summonIfFrozen(now)) {
      holdUntil = now + SUMMONS_NANOS;
      return false;
    }
    holdUntil = answering ? now : now + COLD_START_NANOS;
    return true;
  }

  private synchronized boolean summonIfFrozen(long now) {
    if (silent == 0) {
      return false;
    }
    for (int i = 0; i <= silent * tuning.actionConcurrency(); i++) {
      platform.invokeAside(number, SUMMONS, result -> result.ifPresent(this::noteWanted));
    }
    silent = 0;
    summonedAt = now;
    return true;
  }

  private void hold(long nanos) {
    holdUntil = clock.nanos() + nanos;
    news.complete(true);
    news = new CompletableFuture<>();
  }
}
