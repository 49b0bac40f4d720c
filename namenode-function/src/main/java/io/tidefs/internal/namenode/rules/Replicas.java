package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BadReplica;
import io.tidefs.internal.protocol.message.Request.Move;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.ReplicationCheck;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes to where finished blocks are. None deletes a replica: that is for the shim to judge. */
final class Replicas {
  private Replicas() {}

  static Reply.Moved relocate(Context context, Request.Relocate request) {
    return new Reply.Moved(NotAtHand.mapAll(request.moves(), move -> apply(context, move)));
  }

  static Reply.Done reportBad(Context context, Request.ReportBadReplicas request) {
    var unused = NotAtHand.mapAll(request.replicas(), replica -> markCorrupt(context, replica));
    return new Reply.Done();
  }

  /** Has the shim hold the file's blocks against its replication. */
  static void askForCheck(Context context, Inode file) {
    if (file.file().blockCount() > 0) {
      context.rows().edits().put(new ReplicationCheck(file.id(), context.rows().now()));
    }
  }

  private static boolean apply(Context context, Move move) {
    Found found = find(context, move.block().id(), move.block().generation());
    if (found == null
        || found.file.file().replication() != move.replication()
        || found.block.length() != move.block().length()
        || !found.block.locations().equals(move.from())) {
      return false;
    }
    found.moveTo(context, move.to());
    return true;
  }

  private static boolean markCorrupt(Context context, BadReplica replica) {
    Found found = find(context, replica.blockId(), replica.generation());
    if (found == null) {
      return false;
    }
    for (Place place : context.rows().latestDatanodes().placesOf(found.block)) {
      if (place.node().uuid().equals(replica.datanodeUuid())) {
        Integer volume = place.volume().number();
        List<Integer> good = new ArrayList<>(found.block.volumes());
        List<Integer> corrupt = new ArrayList<>(found.block.corruptVolumes());
        good.remove(volume);
        corrupt.add(volume);
        found.moveTo(context, new Request.Locations(good, corrupt));
        askForCheck(context, found.file);
        return true;
      }
    }
    return false;
  }

  private record Found(Inode file, Block block) {
    void moveTo(Context context, Request.Locations locations) {
      context.rows().edits().put(block.at(locations));
      context.tree().update(file, file.file());
    }
  }

  /** Null unless the block is in a file, at that generation, and no writer is changing it. */
  private static @Nullable Found find(Context context, long blockId, long generation) {
    BlockOwner owner = context.rows().get(new BlockOwner.Id(blockId));
    Inode file = owner == null ? null : context.tree().inode(owner.fileId());
    if (owner == null || file == null) {
      return null;
    }
    Block block = context.rows().get(file.blockKey(owner.ordinal()));
    return block != null
            && block.id() == blockId
            && block.sealed()
            && block.generation() == generation
        ? new Found(file, block)
        : null;
  }
}
