package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.namenode.rules.DatanodeMap.Health;
import io.tidefs.internal.namenode.rules.DatanodeMap.Place;
import io.tidefs.internal.protocol.message.Reply.BlockMap;
import io.tidefs.internal.protocol.message.Reply.Location;
import io.tidefs.internal.protocol.message.Reply.PlacedBlock;
import io.tidefs.internal.store.row.Block;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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

  /** The block that holds the offset, those after it that the length reaches, and the last. */
  static BlockMap forRange(Context context, Inode inode, long offset, long length) {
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
        last = map.place(block, start, map.bestFirst(map.placesOf(block)));
        if (wanted) {
          inRange.add(last);
        }
      }
      start += block.length();
    }
    return map.of(inode, inRange, last);
  }

  /** A block that is about to be written, with its replicas in the order of the pipeline. */
  static BlockMap forPipeline(Context context, Inode inode, Block last) {
    BlockMaps map = new BlockMaps(context);
    return map.of(
        inode,
        List.of(),
        map.place(last, inode.file().length() - last.length(), map.placesOf(last)));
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

  private List<Place> placesOf(Block block) {
    List<Place> places = context.rows().datanodes().placesOf(block);
    return places.size() == block.volumes().size()
        ? places
        : context.rows().latestDatanodes().placesOf(block);
  }

  /** Spreads readers over the replicas. Dead nodes are left out unless there is no other hope. */
  private List<Place> bestFirst(List<Place> places) {
    if (places.size() > 1) {
      long now = context.rows().now();
      Collections.rotate(places, context.random().nextInt(places.size()));
      places.sort(Comparator.comparing(place -> place.node().health(now)));
      if (places.get(0).node().health(now) != Health.DEAD) {
        places.removeIf(place -> place.node().health(now) == Health.DEAD);
      }
    }
    return places;
  }

  private PlacedBlock place(Block block, long offset, List<Place> places) {
    List<Integer> replicas = new ArrayList<>(places.size());
    for (Place place : places) {
      Integer index = indexes.putIfAbsent(place.location(), locations.size());
      replicas.add(index == null ? locations.size() : index);
      if (index == null) {
        locations.add(place.location());
      }
    }
    return new PlacedBlock(
        block.id(), block.generation(), offset, block.length(), block.sealed(), replicas);
  }
}
