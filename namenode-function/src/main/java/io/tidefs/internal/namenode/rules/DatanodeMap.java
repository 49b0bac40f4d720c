package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Reply.DatanodeReport;
import io.tidefs.internal.protocol.message.Reply.Location;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The DataNodes and their volumes, as the shim last published them. */
public final class DatanodeMap {
  // HDFS's defaults.
  private static final long STALE_MILLIS = 30_000;
  private static final long DEAD_MILLIS = 630_000;

  /** How much a DataNode can be trusted, best first. */
  enum Health {
    FRESH,
    STALE,
    DEAD
  }

  record Node(Datanode row, List<Volume> volumes) {
    DatanodeAddress address() {
      return row.address();
    }

    Health health(long now) {
      long silence = now - row.lastHeartbeat();
      return silence > DEAD_MILLIS
          ? Health.DEAD
          : silence > STALE_MILLIS ? Health.STALE : Health.FRESH;
    }

    long sum(ToLongFunction<Volume> figure) {
      return volumes.stream().mapToLong(figure).sum();
    }
  }

  record Place(Node node, Location location) {}

  private final String pool;
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Integer, Place> places = new HashMap<>();

  private DatanodeMap(String pool, List<Datanode> datanodes, List<Volume> volumes) {
    this.pool = pool;
    Map<String, List<Volume>> byNode =
        volumes.stream().collect(Collectors.groupingBy(Volume::datanodeUuid));
    for (Datanode datanode : datanodes) {
      Node node = new Node(datanode, byNode.getOrDefault(datanode.address().uuid(), List.of()));
      nodes.add(node);
      for (Volume volume : node.volumes) {
        places.put(
            volume.number(),
            new Place(
                node, new Location(node.address(), volume.storageId(), volume.storageType())));
      }
    }
  }

  public static DatanodeMap load(Transaction transaction, String pool) {
    return new DatanodeMap(
        pool,
        Range.of(Datanode.TABLE).readAll(transaction),
        Range.of(Volume.TABLE).readAll(transaction));
  }

  /** The rows that get a block's replicas deleted. */
  public List<DeadReplica> replicasOf(Block block) {
    return placesOf(block).stream()
        .map(place -> new DeadReplica(place.node.address().uuid(), block.id(), block.generation()))
        .toList();
  }

  String pool() {
    return pool;
  }

  List<Node> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  /** Where a block's replicas are, in a list of the caller's own. Unknown volumes are left out. */
  List<Place> placesOf(Block block) {
    List<Place> known = new ArrayList<>(block.volumes().size());
    for (int number : block.volumes()) {
      Place place = places.get(number);
      if (place != null) {
        known.add(place);
      }
    }
    return known;
  }

  List<DatanodeReport> report(long now) {
    return nodes.stream()
        .map(
            node ->
                new DatanodeReport(
                    node.address(),
                    node.health(now) != Health.DEAD,
                    node.row.lastHeartbeat(),
                    node.sum(Volume::capacity),
                    node.sum(Volume::used),
                    node.sum(Volume::remaining)))
        .toList();
  }
}
