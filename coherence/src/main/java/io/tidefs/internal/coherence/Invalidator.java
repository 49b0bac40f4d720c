package io.tidefs.internal.coherence;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.Clock;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The writer's side: tells the other members, and knows when none can answer with an old row. */
public final class Invalidator {
  private static final Logger LOG = LoggerFactory.getLogger(Invalidator.class);
  private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int MAX_NOTICE_BYTES = 1 << 20;

  /** Everyone who had joined by that epoch, less some who have gone. */
  private record Roster(long epoch, Set<Member> members) {}

  private final String self;
  private final Coordinator coordinator;
  private final Messenger messenger;
  private final Clock clock;
  private final AtomicReference<Roster> roster = new AtomicReference<>(new Roster(-1, Set.of()));

  public Invalidator(
      String selfInstance, Coordinator coordinator, Messenger messenger, Clock clock) {
    this.self = selfInstance;
    this.coordinator = coordinator;
    this.messenger = messenger;
    this.clock = clock;
  }

  /**
   * Sends each other member what concerns it.
   *
   * @param epoch the store's membership epoch, read while the changed rows were already locked
   */
  public Round announce(long epoch, Collection<Invalidation> invalidations) throws IOException {
    Roster known = requireNonNull(roster.get());
    Round round = new Round(epoch);
    for (Member member : known.epoch >= epoch ? known.members : reload(epoch)) {
      List<Invalidation> concerning =
          invalidations.stream().filter(member.territory()::isConcernedBy).toList();
      if (!member.instance().equals(self) && !concerning.isEmpty()) {
        round.notices.add(new Notice(member, bounded(concerning)));
      }
    }
    return round;
  }

  private Set<Member> reload(long epoch) throws IOException {
    Roster fresh = new Roster(epoch, coordinator.members());
    roster.updateAndGet(known -> known.epoch > epoch ? known : fresh);
    return fresh.members;
  }

  private static List<Invalidation> bounded(List<Invalidation> invalidations) {
    long bytes = invalidations.stream().mapToLong(each -> each.path().length()).sum();
    return bytes > MAX_NOTICE_BYTES ? List.of(Invalidation.EVERYTHING) : invalidations;
  }

  /** One announcement, and the members that have yet to acknowledge it. */
  public final class Round {
    private final long epoch;
    private final Queue<Notice> notices = new ArrayDeque<>();

    private Round(long epoch) {
      this.epoch = epoch;
    }

    /**
     * Waits until each member has acknowledged or is off the list. A broken link proves neither:
     * the member behind it may still hold its lease.
     *
     * @return false if that has not happened in time; the wait can be taken up again
     */
    public boolean await(Duration patience) throws InterruptedException {
      long deadline = clock.nanos() + patience.toNanos();
      while (!notices.isEmpty()) {
        Notice notice = notices.element();
        Optional<Boolean> acknowledged = clock.await(notice.ack, CHECK_NANOS);
        if (acknowledged.orElse(false) || isGone(notice.member)) {
          notices.remove();
        } else if (clock.nanos() - deadline >= 0) {
          return false;
        } else if (acknowledged.isPresent()) {
          clock.sleep(CHECK_NANOS);
          notice.sendAgain();
        }
      }
      return true;
    }

    /** With the coordinator away there is no telling, but the member may yet acknowledge. */
    private boolean isGone(Member member) {
      try {
        return !reload(epoch).contains(member);
      } catch (IOException e) {
        LOG.debug("Cannot tell whether {} is still a member", member, e);
        return false;
      }
    }
  }

  private final class Notice {
    private final Member member;
    private final List<Invalidation> invalidations;
    private CompletableFuture<Boolean> ack;

    Notice(Member member, List<Invalidation> invalidations) {
      this.member = member;
      this.invalidations = invalidations;
      this.ack = messenger.send(member, invalidations);
    }

    void sendAgain() {
      ack = messenger.send(member, invalidations);
    }
  }
}
