package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.placement.DatanodeMap;
import io.tidefs.internal.store.row.Counter;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * After a load or an import the DataNodes come one by one, and the first one's blocks all seem to
 * lack replicas. This says whether to wait for more of them before acting on that.
 */
final class Arrivals {
  private static final Counter.Id MARK = new Counter.Id(Counter.DATANODES_AWAITED);

  private final MetadataStore store;
  private final Evidence evidence;
  private final Duration patience;
  private final Clock clock;
  private final Set<String> arrived = new HashSet<>();
  private long lastNewsAt;
  // Until the store has been asked.
  private volatile boolean marked = true;

  Arrivals(MetadataStore store, Evidence evidence, Duration patience, Clock clock) {
    this.store = store;
    this.evidence = evidence;
    this.patience = patience;
    this.clock = clock;
    this.lastNewsAt = clock.nanos();
  }

  /** Reads the load's mark, and takes it away once every block has been found. */
  void look(DatanodeMap map, boolean allBlocksFound) {
    if (!marked) {
      return;
    }
    try (Transaction transaction = store.begin()) {
      marked = transaction.read(MARK, Lock.NONE) != null;
      if (marked && !areExpected(map) && allBlocksFound) {
        transaction.commit(List.of(new Change.Delete(MARK)));
      }
    }
  }

  /** True until no node has arrived for a while, and all that they hold has been heard. */
  synchronized boolean areExpected(DatanodeMap map) {
    if (!marked) {
      return false;
    }
    List<String> live =
        map.nodes().stream()
            .filter(node -> !node.row().dead())
            .map(DatanodeMap.Node::uuid)
            .toList();
    if (arrived.addAll(live) || live.stream().anyMatch(evidence::hasOverflowed)) {
      lastNewsAt = clock.nanos();
    }
    return clock.nanos() - lastNewsAt < patience.toNanos();
  }
}
