package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Reply.BlockMap;
import io.tidefs.internal.protocol.message.Reply.Location;
import io.tidefs.internal.protocol.message.Reply.PlacedBlock;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Block;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells a client where a file's blocks are. */
final class BlockMaps {
  private final Context context;
  private final List<Location> locations = new ArrayList<>();
  private final Map<Location, Integer> indexes = new HashMap<>();

  private BlockMaps(Context context) {
    this.context = context;
  }

  /** For a reader that could be anywhere. */
  static BlockMap forRange(Context context, Inode inode, long offset, long length) {
    return forRange(context, inode, offset, length, null);
  }

  /** The block that holds the offset, those after it that the length reaches, and the last. */
  static BlockMap forRange(
      Context context, Inode inode, long offset, long length, @Nullable String reader) {
    BlockMaps map = new BlockMaps(context);
    List<PlacedBlock> inRange = new ArrayList<>();
    PlacedBlock last = null;
    List<Block> blocks = context.tree().blocks(inode);
    long start = 0;
    for (Block block : blocks) {
      // A file whose first block has no recorded length yet shows that block at any offset.
      boolean wanted =
          inRange.isEmpty()
              ? start + block.length() > offset || inode.file().length() == 0
              : start < offset + length;
      if (wanted || block.ordinal() == blocks.size() - 1) {
        last = map.forReader(block, start, reader);
        if (wanted) {
          inRange.add(last);
        }
      }
      start += block.length();
    }
    return map.of(inode, inRange, last);
  }

  /**
   * A block that is about to be written, with its replicas in the order of the pipeline. One that
   * is appended to can still list a lost node, which would cost the writer a timeout.
   */
  static BlockMap forPipeline(Context context, Inode inode, Block last) {
    List<Integer> volumes = last.volumes();
    if (last.length() > 0) {
      List<Integer> inReach =
          new BlockMaps(context).inReach(volumes).stream().map(at -> at.volume().number()).toList();
      volumes = inReach.isEmpty() ? volumes : inReach;
    }
    return forPipeline(context, inode, last, volumes);
  }

  /** The same with a pipeline that the block's row does not have yet. */
  static BlockMap forPipeline(Context context, Inode inode, Block last, List<Integer> volumes) {
    BlockMaps map = new BlockMaps(context);
    return map.of(
        inode,
        List.of(),
        map.place(last, inode.file().length() - last.length(), false, map.placesOf(volumes)));
  }

  private BlockMap of(Inode inode, List<PlacedBlock> blocks, @Nullable PlacedBlock last) {
    long sealedLength = last != null && !last.sealed() ? last.offset() : inode.file().length();
    return new BlockMap(
        context.rows().datanodes().pool(),
        sealedLength,
        inode.file().isOpen(),
        locations,
        blocks,
        last);
  }

  private List<Place> placesOf(List<Integer> volumes) {
    List<Place> places = context.rows().datanodes().placesOf(volumes);
    return places.size() == volumes.size()
        ? places
        : context.rows().latestDatanodes().placesOf(volumes);
  }

  /** Offers the good replicas in reach, or else the corrupt ones, or else those on dead nodes. */
  private PlacedBlock forReader(Block block, long offset, @Nullable String reader) {
    List<Place> places = inReach(block.volumes());
    boolean corrupt = false;
    if (places.isEmpty()) {
      places = inReach(block.corruptVolumes());
      corrupt = !places.isEmpty();
      places = corrupt ? places : placesOf(block.volumes());
    }
    ReadOrder.sort(context, places, reader);
    return place(block, offset, corrupt, places);
  }

  private List<Place> inReach(List<Integer> volumes) {
    List<Place> places = placesOf(volumes);
    places.removeIf(place -> !place.isReachable());
    return places;
  }

  private PlacedBlock place(Block block, long offset, boolean corrupt, List<Place> places) {
    List<Integer> replicas = new ArrayList<>(places.size());
    for (Place place : places) {
      Integer index = indexes.putIfAbsent(place.location(), locations.size());
      replicas.add(index == null ? locations.size() : index);
      if (index == null) {
        locations.add(place.location());
      }
    }
    return new PlacedBlock(
        block.id(), block.generation(), offset, block.length(), block.sealed(), corrupt, replicas);
  }
}
