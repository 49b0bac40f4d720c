package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.row.Datanode;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Declares dead the DataNodes that have been silent for too long. Only time in which the shim was
 * listening counts: not that before its start, nor a pause of its own, nor an outage of the store.
 */
final class Liveness {
  static final Duration PAUSE = Duration.ofSeconds(1);

  private static final Logger LOG = LoggerFactory.getLogger(Liveness.class);

  private final DatanodeRegistry registry;
  private final Duration deadAfter;
  private final Clock clock;
  private final Map<String, Long> heardAt = new ConcurrentHashMap<>();
  private final Set<String> waiting = ConcurrentHashMap.newKeySet();
  private final Set<String> declaredDead = ConcurrentHashMap.newKeySet();
  private final AtomicLong listenedNanos = new AtomicLong();
  private final Map<String, Long> lastPublished = new HashMap<>();
  private volatile boolean hasHeardANode;
  private long lastLook;

  Liveness(DatanodeRegistry registry, Duration deadAfter, Clock clock) {
    this.registry = registry;
    this.deadAfter = deadAfter;
    this.clock = clock;
    this.lastLook = clock.nanos();
  }

  /** Returns whether the node has been declared dead since it was last heard. */
  boolean noteHeard(String uuid) {
    hasHeardANode = true;
    heardAt.put(uuid, listenedNanos.get());
    return declaredDead.remove(uuid);
  }

  /** Does work that the node is waiting for, and during which it sends no heartbeats. */
  void attend(String uuid, Runnable work) {
    waiting.add(uuid);
    try {
      work.run();
    } finally {
      heardAt.put(uuid, listenedNanos.get());
      waiting.remove(uuid);
    }
  }

  boolean isOverdue(String uuid) {
    return !waiting.contains(uuid)
        && listenedNanos.get() - heardAt.getOrDefault(uuid, 0L) > deadAfter.toNanos();
  }

  /** False for as long as the DataNodes may all be talking to another shim. */
  boolean isInCharge() {
    return hasHeardANode
        || (listenedNanos.get() > deadAfter.toNanos()
            && heardAt.keySet().stream().allMatch(this::isOverdue));
  }

  /** To be called after each {@link #PAUSE}. */
  void look() {
    List<Datanode> nodes = registry.all();
    long now = clock.nanos();
    listenedNanos.addAndGet(Math.min(now - lastLook, 2 * PAUSE.toNanos()));
    lastLook = now;
    for (Datanode node : nodes) {
      String uuid = node.address().uuid();
      Long before = lastPublished.put(uuid, node.lastHeartbeat());
      if (before != null && node.lastHeartbeat() > before) {
        // It may be another shim that has heard it.
        heardAt.put(uuid, listenedNanos.get());
      }
      if (!node.dead() && isOverdue(uuid)) {
        LOG.warn(
            "DataNode {} has been silent for {} s, and counts as dead",
            uuid,
            deadAfter.toSeconds());
        declaredDead.add(uuid);
        registry.amend(uuid, row -> isOverdue(uuid) ? row.deadSince(row.lastHeartbeat()) : row);
      }
    }
  }
}
