package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** A replica that its DataNode has yet to be told to delete. */
public record DeadReplica(String datanodeUuid, long blockId, long generation) implements Row {
  public static final Table<DeadReplica> TABLE =
      Table.of(
          "dead_replicas",
          DeadReplica.class,
          "datanode_uuid block_id",
          "generation",
          in -> new DeadReplica(in.text(), in.number(), in.number()));

  public record Id(String datanodeUuid, long blockId) implements Key<DeadReplica> {
    @Override
    public Table<DeadReplica> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(datanodeUuid, blockId);
    }
  }

  @Override
  public Id key() {
    return new Id(datanodeUuid, blockId);
  }

  @Override
  public List<Object> values() {
    return List.of(datanodeUuid, blockId, generation);
  }
}
