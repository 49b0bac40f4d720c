package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BlockRef;
import io.tidefs.internal.store.placement.DatanodeMap.Health;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Recovery;
import java.util.List;

/**
 * The two ends of a block's recovery. In between, the shim gives the order to one of its DataNodes,
 * which stops the writer on them all, and has them agree on a length under a new stamp.
 */
final class BlockRecovery {
  private BlockRecovery() {}

  /** From here on, no call of the file's writer succeeds. */
  static Inode begin(Tree tree, Inode inode, Block last, long cutTo, String requester) {
    long generation = Pipelines.nextGeneration(tree, inode, last);
    Inode fenced =
        tree.update(
            inode, inode.file().heldBy(Recovery.HOLDER), last.withLength(last.length(), false));
    Rows rows = tree.rows();
    rows.edits()
        .put(new Recovery(inode.id(), last.ordinal(), generation, cutTo, requester, 1, rows.now()));
    return fenced;
  }

  static Reply.Done finish(Context context, Request.FinishRecovery request) {
    Tree tree = context.tree();
    BlockRef agreed = request.block();
    Inode inode = tree.ownerOf(agreed.id());
    Recovery recovery = inode == null ? null : tree.recoveryOf(inode);
    Block last = inode == null ? null : tree.lastBlock(inode);
    if (inode == null
        || recovery == null
        || last == null
        || last.id() != agreed.id()
        || recovery.generation() != agreed.generation()) {
      throw new Refusal(
          Fault.REFUSED,
          "blk_" + agreed.id() + " is not in a recovery with the stamp " + agreed.generation());
    }
    long now = context.rows().now();
    if (request.replicas().isEmpty()) {
      checkNowhere(context, inode, last, recovery);
      Inode shorter = tree.dropBlocks(inode, List.of(last));
      tree.update(shorter, shorter.file().closedAt(now));
    } else {
      tree.update(
          inode,
          inode.file().closedAt(now),
          last.rewritten(
              agreed.generation(),
              Pipelines.checkedLength(agreed, 0),
              true,
              Pipelines.volumesOf(context, request.replicas())));
    }
    return new Reply.Done();
  }

  /**
   * A DataNode calls a block empty if any of its holders has nothing and the rest do not answer.
   * Bytes that are known to have been written, as those of a file that was closed before an append,
   * are not given up while a node or a disk may come back with them. By the second attempt, such a
   * node has been silent for long enough to show.
   */
  private static void checkNowhere(Context context, Inode inode, Block last, Recovery recovery) {
    long now = context.rows().now();
    if (last.length() > 0
        && (recovery.attempt() == 1
            || context.rows().latestDatanodes().placesOf(last).stream()
                .anyMatch(
                    place -> !place.isReachable() || place.node().health(now) == Health.STALE))) {
      throw new Refusal(
          Fault.REFUSED,
          "The last block of "
              + inode.path()
              + " had "
              + last.length()
              + " bytes, which a DataNode or a disk that is away may still have");
    }
  }
}
