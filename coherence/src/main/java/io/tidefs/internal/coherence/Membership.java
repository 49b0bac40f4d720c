package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.Clock;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one instance in the group: joins, renews its {@link Lease}, rejoins and leaves. */
public final class Membership {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

  private final Coordinator coordinator;
  private final Lease lease;
  private final Clock clock;
  private final Duration leaveAfter;
  private final Runnable raiseEpoch;
  private final Consumer<Territory> emptyCache;
  private volatile Territory wanted;
  private Member self;
  private Coordinator.@Nullable Registration registration;
  private boolean left;
  private long lastUsedAt;
  private long lastTurnAt;
  private long steadyFrom;
  private @Nullable Duration timeout;

  /** Set by calls and cleared by {@link #maintain}, which spares each call a look at the clock. */
  private volatile boolean used = true;

  /**
   * Makes a member that has not joined yet.
   *
   * @param leaveAfter how long to stay unused: a platform pauses idle instances without warning
   * @param raiseEpoch commits a higher membership epoch to the store
   * @param emptyCache drops all that is cached, and every fill that is under way, and says what may
   *     be cached from then on
   */
  public Membership(
      Member self,
      Coordinator coordinator,
      Lease lease,
      Clock clock,
      Duration leaveAfter,
      Runnable raiseEpoch,
      Consumer<Territory> emptyCache) {
    this.leaveAfter = leaveAfter;
    this.steadyFrom = clock.nanos();
    this.self = self;
    this.wanted = self.territory();
    this.coordinator = coordinator;
    this.lease = lease;
    this.clock = clock;
    this.raiseEpoch = raiseEpoch;
    this.emptyCache = emptyCache;
  }

  /** Says that the cache is wanted. Never blocks. */
  public void noteUse() {
    if (!used) {
      used = true;
    }
  }

  /**
   * Renews the lease, joining first if need be, or steps out of the group while there are no calls.
   * To be called several times in each timeout.
   */
  public synchronized void maintain() throws IOException {
    long now = clock.nanos();
    noticeStall(now);
    if (used) {
      used = false;
      lastUsedAt = now;
    }
    Territory territory = wanted;
    if (!territory.equals(self.territory())) {
      withdraw();
      self = new Member(self.instance(), territory, self.host(), self.port());
    }
    if (left || now - lastUsedAt >= leaveAfter.toNanos()) {
      withdraw();
      return;
    }
    if (registration != null) {
      if (registration.renew()) {
        extendLease(now, registration);
        return;
      }
      LOG.warn("This instance was struck off the group; emptying its cache and joining again");
      withdraw();
    }
    join(now);
  }

  /**
   * Has the next {@link #maintain} leave the group and join it with this territory. Never blocks.
   */
  public void moveTo(Territory territory) {
    wanted = territory;
  }

  /** Leaves for good, so that no writer waits for this instance. */
  public synchronized void leave() {
    left = true;
    withdraw();
  }

  /**
   * In a ZooKeeper ensemble the leader hears of a sign of life up to half a tick after the write
   * has succeeded. A session that a stall has all but used up can expire in between, so after a
   * stall only later renewals count.
   */
  private void noticeStall(long now) {
    if (timeout != null && now - lastTurnAt > timeout.toNanos() / 2) {
      steadyFrom = now + timeout.toNanos() / 3;
    }
    lastTurnAt = now;
  }

  private void extendLease(long sentAt, Coordinator.Registration confirmed) {
    timeout = confirmed.timeout();
    if (sentAt - steadyFrom >= 0) {
      lease.extend(sentAt, confirmed.timeout());
    }
  }

  private void join(long sentAt) throws IOException {
    Coordinator.Registration fresh = coordinator.register(self);
    try {
      // A writer that locks a row from now on sees the new epoch, and then finds us on the list.
      raiseEpoch.run();
    } catch (RuntimeException e) {
      fresh.cancel();
      throw e;
    }
    // Anything read before that may have changed without our being told.
    emptyCache.accept(self.territory());
    registration = fresh;
    extendLease(sentAt, fresh);
  }

  private void withdraw() {
    lease.revoke();
    if (registration != null) {
      registration.cancel();
      registration = null;
    }
  }
}
