package io.tidefs.internal.shim;

import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Blocks, read by their ids and without locks.
 *
 * @param owned the ids that have an owner row. One can lack its block, in the midst of a concat.
 */
record BlockRows(Set<Long> owned, Map<Long, Block> blocks) {
  static BlockRows read(Transaction transaction, List<Long> ids) {
    List<BlockOwner> owners =
        transaction.readAll(ids.stream().map(BlockOwner.Id::new).toList(), Lock.NONE);
    Set<Long> owned = owners.stream().map(BlockOwner::blockId).collect(Collectors.toSet());
    Map<Long, Block> blocks = new HashMap<>();
    transaction
        .readAll(
            owners.stream().map(owner -> new Block.Id(owner.fileId(), owner.ordinal())).toList(),
            Lock.NONE)
        .forEach(block -> blocks.put(block.id(), block));
    blocks.keySet().retainAll(owned);
    return new BlockRows(owned, blocks);
  }
}
