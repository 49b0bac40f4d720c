package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.store.Change;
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
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/** Publishes in the store which DataNodes are alive and how much room they have. */
final class DatanodeRegistry {
  private final MetadataStore store;
  private final Clock clock;

  DatanodeRegistry(MetadataStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  /** Marks as dead any other DataNode that was at this address, as when a disk has been wiped. */
  void retirePredecessors(DatanodeID node) {
    try (Transaction transaction = store.begin()) {
      transaction.commit(
          Range.of(Datanode.TABLE).readAll(transaction).stream()
              .map(Datanode::address)
              .filter(
                  other ->
                      other.ip().equals(node.getIpAddr())
                          && other.transferPort() == node.getXferPort()
                          && !other.uuid().equals(node.getDatanodeUuid()))
              .<Change>map(other -> new Change.Put(new Datanode(other, 0)))
              .toList());
    }
  }

  void publish(DatanodeID node, StorageReport[] storages) {
    String uuid = node.getDatanodeUuid();
    Map<String, Volume> known = volumesOf(uuid);
    List<Change> changes = new ArrayList<>();
    changes.add(
        new Change.Put(
            new Datanode(
                new DatanodeAddress(
                    uuid,
                    node.getIpAddr(),
                    node.getHostName(),
                    node.getXferPort(),
                    node.getInfoPort(),
                    node.getInfoSecurePort(),
                    node.getIpcPort()),
                clock.wallMillis())));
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
    try (Transaction transaction = store.begin()) {
      transaction.commit(changes);
    }
  }

  List<String> uuids() {
    try (Transaction transaction = store.begin()) {
      return Range.of(Datanode.TABLE).readAll(transaction).stream()
          .map(node -> node.address().uuid())
          .toList();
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
