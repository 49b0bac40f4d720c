package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * Finds a {@link Block} from the id that DataNodes know it by. A replica with no such row is
 * garbage.
 */
public record BlockOwner(long blockId, long fileId, int ordinal) implements Row {
  public static final Table<BlockOwner> TABLE =
      Table.of(
          "block_owners",
          BlockOwner.class,
          "block_id",
          "file_id ordinal",
          in -> new BlockOwner(in.number(), in.number(), in.integer()));

  public record Id(long blockId) implements Key<BlockOwner> {
    @Override
    public Table<BlockOwner> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(blockId);
    }
  }

  @Override
  public Id key() {
    return new Id(blockId);
  }

  @Override
  public List<Object> values() {
    return List.of(blockId, fileId, ordinal);
  }
}
