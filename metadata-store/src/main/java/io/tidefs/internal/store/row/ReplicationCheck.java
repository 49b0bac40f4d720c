package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** Asks the shim to look at a file's blocks, after a change that no DataNode will report. */
public record ReplicationCheck(long fileId, long askedAt) implements Row {
  public static final Table<ReplicationCheck> TABLE =
      Table.of(
          "replication_checks",
          ReplicationCheck.class,
          "file_id",
          "asked_at",
          in -> new ReplicationCheck(in.number(), in.number()));

  public record Id(long fileId) implements Key<ReplicationCheck> {
    @Override
    public Table<ReplicationCheck> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(fileId);
    }
  }

  @Override
  public Id key() {
    return new Id(fileId);
  }

  @Override
  public List<Object> values() {
    return List.of(fileId, askedAt);
  }
}
