package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/** Publishes in the store which DataNodes are alive and how much room they have. */
final class DatanodeRegistry {
  private final MetadataStore store;
  private final HostFiles hosts;
  private final Inventory inventory;
  private final Clock clock;

  DatanodeRegistry(MetadataStore store, HostFiles hosts, Inventory inventory, Clock clock) {
    this.hosts = hosts;
    this.inventory = inventory;
    this.store = store;
    this.clock = clock;
  }

  /** Marks as dead any other DataNode that was at this address, as when a disk has been wiped. */
  void retirePredecessors(DatanodeID node) {
    try (Transaction transaction = store.begin()) {
      transaction.commit(
          Range.of(Datanode.TABLE).readAll(transaction).stream()
              .filter(
                  other ->
                      other.address().ip().equals(node.getIpAddr())
                          && other.address().transferPort() == node.getXferPort()
                          && !other.address().uuid().equals(node.getDatanodeUuid()))
              .<Change>map(other -> new Change.Put(other.deadSince(0)))
              .toList());
    }
  }

  void publish(DatanodeID node, StorageReport[] storages) {
    String uuid = node.getDatanodeUuid();
    Map<String, Volume> known = volumesOf(uuid);
    List<Change> changes = new ArrayList<>();
    for (StorageReport report : storages) {
      Volume old = known.remove(report.getStorage().getStorageID());
      // An insert, so that a volume can never be given two numbers.
      changes.add(
          old == null
              ? new Change.Insert(volumeOf(uuid, report, newNumber()))
              : new Change.Put(volumeOf(uuid, report, old.number())));
    }
    for (Volume lost : known.values()) {
      // Blocks may still name it, so it keeps its row and its number.
      changes.add(
          new Change.Put(
              new Volume(
                  uuid, lost.storageId(), lost.number(), lost.storageType(), false, 0, 0, 0)));
    }
    DatanodeAddress address =
        new DatanodeAddress(
            uuid,
            node.getIpAddr(),
            node.getHostName(),
            node.getXferPort(),
            node.getInfoPort(),
            node.getInfoSecurePort(),
            node.getIpcPort());
    // It may run a script, so not under the lock.
    Optional<String> rack = hosts.rackOf(address);
    try (Transaction transaction = store.begin()) {
      Datanode old =
          Objects.requireNonNullElse(
              transaction.read(new Datanode.Id(uuid), Lock.EXCLUSIVE), new Datanode(address, 0));
      changes.add(
          new Change.Put(
              new Datanode(
                  address,
                  clock.wallMillis(),
                  false,
                  hosts.dutyOf(address, old.duty()),
                  rack.orElse(old.rack()),
                  inventory.countOn(uuid))));
      transaction.commit(changes);
    }
  }

  void amend(String uuid, UnaryOperator<Datanode> change) {
    try (Transaction transaction = store.begin()) {
      Datanode row = transaction.read(new Datanode.Id(uuid), Lock.EXCLUSIVE);
      if (row != null) {
        transaction.commit(List.of(new Change.Put(change.apply(row))));
      }
    }
  }

  List<Datanode> all() {
    try (Transaction transaction = store.begin()) {
      return Range.of(Datanode.TABLE).readAll(transaction);
    }
  }

  private Map<String, Volume> volumesOf(String uuid) {
    Map<String, Volume> volumes = new HashMap<>();
    try (Transaction transaction = store.begin()) {
      Range.of(Volume.TABLE, uuid)
          .readAll(transaction)
          .forEach(volume -> volumes.put(volume.storageId(), volume));
    }
    return volumes;
  }

  private int newNumber() {
    return Math.toIntExact(Counter.advance(store, Counter.VOLUME_NUMBERS, 1));
  }

  private static Volume volumeOf(String uuid, StorageReport report, int number) {
    DatanodeStorage storage = report.getStorage();
    return new Volume(
        uuid,
        storage.getStorageID(),
        number,
        storage.getStorageType().name(),
        !report.isFailed() && storage.getState() == DatanodeStorage.State.NORMAL,
        report.getCapacity(),
        report.getDfsUsed(),
        report.getRemaining());
  }
}
