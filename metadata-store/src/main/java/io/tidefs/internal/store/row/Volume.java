package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * One storage of a DataNode, as of its last heartbeat.
 *
 * @param number its short name in {@link Block}s, never reused
 */
public record Volume(
    String datanodeUuid,
    String storageId,
    int number,
    String storageType,
    boolean writable,
    long capacity,
    long used,
    long remaining)
    implements Row {
  public static final Table<Volume> TABLE =
      Table.of(
          "volumes",
          Volume.class,
          "datanode_uuid storage_id",
          "number storage_type writable capacity used remaining",
          in ->
              new Volume(
                  in.text(),
                  in.text(),
                  in.integer(),
                  in.text(),
                  in.flag(),
                  in.number(),
                  in.number(),
                  in.number()));

  public record Id(String datanodeUuid, String storageId) implements Key<Volume> {
    @Override
    public Table<Volume> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(datanodeUuid, storageId);
    }
  }

  @Override
  public Id key() {
    return new Id(datanodeUuid, storageId);
  }

  @Override
  public List<Object> values() {
    return List.of(
        datanodeUuid, storageId, number, storageType, writable, capacity, used, remaining);
  }
}
