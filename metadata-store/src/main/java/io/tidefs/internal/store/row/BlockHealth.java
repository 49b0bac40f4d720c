package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.BlockCounts;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** The shim's latest count of the blocks in trouble. There is one row at most. */
public record BlockHealth(BlockCounts counts) implements Row {
  public static final Table<BlockHealth> TABLE =
      Table.of(
          "block_health",
          BlockHealth.class,
          "id",
          "low_redundancy last_copy on_one_rack corrupt missing missing_unreplicated"
              + " pending_deletion",
          BlockHealth::read);

  public static final Id KEY = new Id();

  private static final int ONLY_ID = 1;

  public record Id() implements Key<BlockHealth> {
    @Override
    public Table<BlockHealth> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(ONLY_ID);
    }
  }

  private static BlockHealth read(Table.Values in) {
    var unusedId = in.integer();
    return new BlockHealth(
        new BlockCounts(
            in.number(),
            in.number(),
            in.number(),
            in.number(),
            in.number(),
            in.number(),
            in.number()));
  }

  @Override
  public Id key() {
    return KEY;
  }

  @Override
  public List<Object> values() {
    return List.of(
        ONLY_ID,
        counts.lowRedundancy(),
        counts.lastCopy(),
        counts.onOneRack(),
        counts.corrupt(),
        counts.missing(),
        counts.missingUnreplicated(),
        counts.pendingDeletion());
  }
}
