package io.tidefs.internal.namenode;

import io.tidefs.internal.coherence.Coordinator;
import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.coherence.Invalidator;
import io.tidefs.internal.coherence.Lease;
import io.tidefs.internal.coherence.Member;
import io.tidefs.internal.coherence.Membership;
import io.tidefs.internal.coherence.Messenger;
import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.cache.DatanodeCache;
import io.tidefs.internal.namenode.cache.NamespaceCache;
import io.tidefs.internal.namenode.pipeline.NameNode;
import io.tidefs.internal.namenode.pipeline.Services;
import io.tidefs.internal.namenode.rules.FileSystemRules;
import io.tidefs.internal.namenode.rules.Policy;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.row.Counter;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * All of one instance that decides anything: its cache, its pipeline and its place in the group. It
 * has no thread, clock or socket of its own, so it runs the same in an action and in a simulation.
 */
public final class Node {
  /** As far as HDFS goes in a content summary before it lets writers in. */
  public static final int MAX_LOCKED_WALK = 5000;

  private static final int RENEWALS_PER_SESSION = 6;

  /**
   * What the node is told.
   *
   * @param maxLockedWalk as in {@link Services}
   * @param leaveAfter how long it stays in the group without a call
   */
  public record Setup(
      Territory territory,
      String blockPool,
      Policy policy,
      int cacheRows,
      int maxLockedWalk,
      Duration leaveAfter) {}

  /**
   * What the node runs on.
   *
   * @param executor needs {@link NameNode#WORKERS} threads, and {@code store} two connections more
   */
  public record Surroundings(
      MetadataStore store,
      Coordinator coordinator,
      Executor executor,
      Clock clock,
      RandomGenerator random) {}

  /** How the other members reach this one, and it them. */
  public record Peering(Member self, Messenger messenger) {}

  /** Opens a node's end of the traffic between members. */
  @FunctionalInterface
  public interface Peers {
    /** Whatever arrives is to be acknowledged once {@code apply} has returned. */
    Peering open(Consumer<List<Invalidation>> apply) throws IOException;
  }

  private final NameNode nameNode;
  private final Membership membership;

  /**
   * Makes a node that answers from the store alone until {@link #maintain} has joined the group.
   */
  public Node(Setup setup, Surroundings on, Peers peers) throws IOException {
    Lease lease = new Lease(on.clock);
    DatanodeCache datanodes = new DatanodeCache(setup.blockPool, on.clock);
    NamespaceCache cache =
        new NamespaceCache(setup.territory, setup.cacheRows, lease, datanodes, on.clock);
    Peering peering = peers.open(cache::invalidate);
    nameNode =
        new NameNode(
            new Services(
                new FileSystemRules(setup.policy, on.random),
                on.store,
                cache,
                datanodes,
                new Invalidator(
                    peering.self.instance(), on.coordinator, peering.messenger, on.clock),
                on.executor,
                on.clock,
                on.random,
                setup.maxLockedWalk));
    membership =
        new Membership(
            peering.self,
            on.coordinator,
            lease,
            on.clock,
            setup.leaveAfter,
            () -> Counter.advance(on.store, Counter.MEMBERSHIP_EPOCH, 1),
            () -> cache.invalidate(List.of(Invalidation.EVERYTHING)));
  }

  /** The pause between calls of {@link #maintain}. */
  public static Duration maintenancePause(Duration sessionTimeout) {
    return sessionTimeout.dividedBy(RENEWALS_PER_SESSION);
  }

  /** As {@link NameNode#handle}. */
  public boolean handle(Call call, Consumer<Reply> replyTo) {
    membership.noteUse();
    return nameNode.handle(call, replyTo);
  }

  /** Takes a call that came on a client's link, and reacts to it there at once. */
  public void handle(Call call, Link<Answer> link) {
    Consumer<Reply> answer =
        reply -> {
          link.enqueue(new Answer(call.id().sequence(), reply));
          link.flushSoon();
        };
    if (!handle(call, answer)) {
      // The client holds its next calls back until it hears something.
      answer.accept(new Reply.Queued());
    }
  }

  /** As {@link Membership#maintain}. */
  public void maintain() throws IOException {
    membership.maintain();
  }

  /** As {@link Membership#leave}. Calls are still answered, from the store. */
  public void leave() {
    membership.leave();
  }
}
