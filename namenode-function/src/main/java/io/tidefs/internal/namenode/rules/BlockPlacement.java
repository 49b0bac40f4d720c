package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.namenode.rules.DatanodeMap.Health;
import io.tidefs.internal.namenode.rules.DatanodeMap.Node;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Request.Placement;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Chooses the DataNodes for a new block: distinct, live, and with room for all of it. */
final class BlockPlacement {
  private static final String STORAGE_TYPE = "DISK";
  // The reply that names them has to fit the row that records it.
  private static final int MAX_PIPELINE = 64;

  private record Candidate(Node node, Volume volume, Health health, long lot) {}

  private BlockPlacement() {}

  /** Returns volume numbers in pipeline order: fewer than the file wants if need be, but some. */
  static List<Integer> choose(Context context, Inode inode, Placement wishes) {
    int wanted = Math.min(inode.file().replication(), MAX_PIPELINE);
    List<Candidate> candidates = candidates(context, context.rows().datanodes(), inode, wishes);
    if (candidates.size() < wanted) {
      candidates = candidates(context, context.rows().latestDatanodes(), inode, wishes);
    }
    if (candidates.isEmpty()) {
      throw new Refusal(
          Fault.REFUSED,
          "No DataNode can take a block of "
              + inode.path()
              + ": "
              + context.rows().latestDatanodes().nodes().size()
              + " are known, the writer has excluded "
              + wishes.excluded().size()
              + ", and the rest are dead or lack "
              + inode.file().blockSize()
              + " free bytes of DISK storage");
    }
    return inOrder(candidates, wishes).stream()
        .sorted(Comparator.comparing(Candidate::health))
        .limit(wanted)
        .map(candidate -> candidate.volume.number())
        .toList();
  }

  /** The usable nodes in random order, but those that have gone quiet last. */
  private static List<Candidate> candidates(
      Context context, DatanodeMap map, Inode inode, Placement wishes) {
    List<Candidate> candidates = new ArrayList<>();
    for (Node node : map.nodes()) {
      Health health = node.health(context.rows().now());
      if (health != Health.DEAD && !wishes.excluded().contains(node.address().uuid())) {
        node.volumes().stream()
            .filter(volume -> volume.writable() && volume.storageType().equals(STORAGE_TYPE))
            .max(Comparator.comparingLong(Volume::remaining))
            .filter(volume -> volume.remaining() >= inode.file().blockSize())
            .ifPresent(
                volume ->
                    candidates.add(
                        new Candidate(node, volume, health, context.random().nextLong())));
      }
    }
    candidates.sort(Comparator.comparing(Candidate::health).thenComparingLong(Candidate::lot));
    return candidates;
  }

  /** Favored nodes, then one on the writer's own host unless it wants none, then the rest. */
  private static Set<Candidate> inOrder(List<Candidate> candidates, Placement wishes) {
    Predicate<Candidate> local =
        candidate -> candidate.node.address().ip().equals(wishes.clientAddress());
    Set<Candidate> order = new LinkedHashSet<>();
    for (String favored : wishes.favored()) {
      candidates.stream()
          .filter(candidate -> isAt(candidate.node.address(), favored))
          .forEach(order::add);
    }
    if (wishes.avoidClient()) {
      candidates.stream().filter(local.negate()).forEach(order::add);
    } else {
      candidates.stream().filter(local).limit(1).forEach(order::add);
    }
    order.addAll(candidates);
    return order;
  }

  private static boolean isAt(DatanodeAddress address, String hostAndPort) {
    String port = ":" + address.transferPort();
    return hostAndPort.equals(address.hostName() + port) || hostAndPort.equals(address.ip() + port);
  }
}
