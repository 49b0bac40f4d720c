package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BlockRef;
import io.tidefs.internal.store.placement.DatanodeMap;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Volume;
import java.util.List;
import java.util.stream.Stream;

/** A writer's change of pipeline within a block: after a DataNode has failed it, or to append. */
final class Pipelines {
  private Pipelines() {}

  /** The block keeps its stamp until the new pipeline stands, as readers still need the old. */
  static Reply.Generation newGeneration(Context context, Request.NewGeneration request) {
    Tree tree = context.tree();
    Inode inode = ownerOf(tree, request.blockId());
    Block last = beingWritten(tree, inode, request.blockId(), request.holder());
    long generation = nextGeneration(tree, inode, last);
    context.rows().edits().put(tree.leaseOn(inode).withGeneration(generation));
    return new Reply.Generation(generation);
  }

  static Reply.Done update(Context context, Request.UpdatePipeline request) {
    Tree tree = context.tree();
    BlockRef block = request.block();
    Inode inode = ownerOf(tree, block.id());
    Block last = beingWritten(tree, inode, block.id(), request.holder());
    if (block.generation() <= last.generation() || request.pipeline().isEmpty()) {
      throw new Refusal(
          Fault.REFUSED,
          "A new pipeline for "
              + inode.path()
              + " needs a DataNode and a stamp above "
              + last.generation());
    }
    tree.update(
        inode,
        inode.file(),
        last.rewritten(
            block.generation(),
            checkedLength(block, last.length()),
            false,
            volumesOf(context, request.pipeline())));
    return new Reply.Done();
  }

  /** Finding no further node is no error: the writer decides whether it can do without. */
  static Reply.BlockMap widen(Context context, Request.WidenPipeline request) {
    Inode inode = Writing.findHeld(context.tree(), request.path(), request.lease());
    Block last = context.tree().lastBlock(inode);
    if (last == null) {
      throw new Refusal(Fault.REFUSED, inode.path() + " has no block that is being written");
    }
    List<Integer> existing = volumesOf(context, request.pipeline());
    List<Integer> added =
        BlockPlacement.more(context, inode, existing, request.more(), request.wishes());
    if (!last.sealed()) {
      noteRecruits(context.tree(), inode, last, added);
    }
    return BlockMaps.forPipeline(
        context, inode, last, Stream.concat(existing.stream(), added.stream()).toList());
  }

  /**
   * A node does not report the replica that it is sent to join a pipeline. Until the pipeline
   * stands, that is listed as one not to be read, so that it goes if the block is abandoned.
   */
  private static void noteRecruits(Tree tree, Inode inode, Block last, List<Integer> recruits) {
    List<Integer> unfit =
        Stream.concat(last.corruptVolumes().stream(), recruits.stream())
            .filter(volume -> !last.volumes().contains(volume))
            .distinct()
            .limit(Block.MAX_LOCATIONS)
            .toList();
    tree.update(inode, inode.file(), last.at(new Request.Locations(last.volumes(), unfit)));
  }

  /** A stamp that no replica of the file's last block can have yet. */
  static long nextGeneration(Tree tree, Inode inode, Block last) {
    long given = inode.file().isOpen() ? tree.leaseOn(inode).generation() : 0;
    return Math.max(given, last.generation()) + 1;
  }

  static long checkedLength(BlockRef block, long atLeast) {
    if (block.length() < atLeast) {
      throw new Refusal(
          Fault.REFUSED,
          "blk_" + block.id() + " cannot shrink from " + atLeast + " bytes to " + block.length());
    }
    return block.length();
  }

  static List<Integer> volumesOf(Context context, List<Request.Storage> storages) {
    DatanodeMap map = context.rows().latestDatanodes();
    return storages.stream().distinct().map(storage -> numberOf(map, storage)).toList();
  }

  private static int numberOf(DatanodeMap map, Request.Storage storage) {
    Volume.Id key = new Volume.Id(storage.datanodeUuid(), storage.storageId());
    DatanodeMap.Place place = map.placeOf(key);
    if (place == null) {
      throw new Refusal(
          Fault.REFUSED,
          "DataNode "
              + key.datanodeUuid()
              + " is not known to have the storage "
              + key.storageId());
    }
    return place.volume().number();
  }

  private static Inode ownerOf(Tree tree, long blockId) {
    Inode inode = tree.ownerOf(blockId);
    if (inode == null) {
      throw new Refusal(Fault.REFUSED, "No file has the block blk_" + blockId);
    }
    return inode;
  }

  private static Block beingWritten(Tree tree, Inode inode, long blockId, String holder) {
    Block last = tree.lastBlock(inode);
    if (last == null || last.id() != blockId || last.sealed() || inode.file().isInRecovery()) {
      throw new Refusal(
          Fault.REFUSED, "blk_" + blockId + " of " + inode.path() + " is no longer being written");
    }
    Leases.requireHeld(inode, holder);
    return last;
  }
}
