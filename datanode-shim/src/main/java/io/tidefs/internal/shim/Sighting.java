package io.tidefs.internal.shim;

import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Volume;

/**
 * What a DataNode has said of one replica. It may be out of date by the time that it is read.
 *
 * @param storageId empty if the report did not say
 */
record Sighting(
    String uuid, String storageId, long blockId, long generation, long length, Kind kind) {
  enum Kind {
    FINISHED,
    UNFINISHED,
    CORRUPT
  }

  static Sighting of(Place place, Block block, Kind kind) {
    return new Sighting(
        place.node().uuid(),
        place.volume().storageId(),
        block.id(),
        block.generation(),
        block.length(),
        kind);
  }

  /** For a replica that may or may not be there, and that is of no use if it is. */
  static Sighting presumed(String uuid, Block block) {
    return new Sighting(uuid, "", block.id(), block.generation(), 0, Kind.UNFINISHED);
  }

  Sighting withGeneration(long newGeneration) {
    return new Sighting(uuid, storageId, blockId, newGeneration, length, kind);
  }

  Volume.Id volume() {
    return new Volume.Id(uuid, storageId);
  }

  /** Whether it tells of a whole replica of the block as it is now. */
  boolean matches(Block block) {
    return kind == Kind.FINISHED && generation == block.generation() && length == block.length();
  }
}
