package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** A block that the shim has found to have no good replica on a live DataNode. */
public record MissingBlock(long blockId, long noticedAt) implements Row {
  public static final Table<MissingBlock> TABLE =
      Table.of(
          "missing_blocks",
          MissingBlock.class,
          "block_id",
          "noticed_at",
          in -> new MissingBlock(in.number(), in.number()));

  public record Id(long blockId) implements Key<MissingBlock> {
    @Override
    public Table<MissingBlock> table() {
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
    return List.of(blockId, noticedAt);
  }
}
