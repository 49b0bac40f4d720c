package io.tidefs.internal.shim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What reports have said that has yet to be settled with the blocks' rows. None of it is stored: a
 * new shim asks every DataNode for a full report.
 */
final class Evidence {
  static final int MAX_SIGHTINGS = 200_000;

  /**
   * All that there is on one block.
   *
   * @param doubts the UUIDs of the nodes that seem not to have it
   */
  record Clues(List<Sighting> sightings, Set<String> doubts) {}

  private final BlockIds suspects = new BlockIds();
  private final Map<Long, List<Sighting>> sightings = new HashMap<>();
  private final Map<String, BlockIds> doubts = new HashMap<>();
  private final Map<String, BlockIds> fullReports = new HashMap<>();
  private final Set<String> overflowed = new HashSet<>();
  private int sightingCount;

  synchronized void suspect(BlockIds ids) {
    suspects.addAll(ids);
  }

  synchronized void add(Sighting sighting) {
    forget(sighting.uuid(), sighting.blockId());
    suspects.add(sighting.blockId());
    if (sightingCount < MAX_SIGHTINGS) {
      keep(sighting);
    } else {
      overflowed.add(sighting.uuid());
    }
  }

  /** Notes that a node says it no longer has a replica. */
  synchronized void addLoss(String uuid, long blockId) {
    forget(uuid, blockId);
    suspects.add(blockId);
    doubtsOf(uuid).add(blockId);
  }

  synchronized void addFullReport(String uuid, BlockIds reported) {
    fullReports.put(uuid, reported);
  }

  /**
   * Doubts each replica that a full report has left out, and suspects each that the inventory
   * lacks, as one does that was written before its node's first report. The census must be over.
   */
  synchronized void compareReportsWith(Inventory inventory) {
    fullReports.forEach(
        (uuid, reported) -> {
          BlockIds listed = inventory.on(uuid);
          BlockIds absent = listed.without(reported);
          suspects.addAll(reported.without(listed));
          suspects.addAll(absent);
          doubtsOf(uuid).addAll(absent);
        });
    fullReports.clear();
  }

  /** Says once that a node should report again what there was no room for, when there is. */
  synchronized boolean wantsReportFrom(String uuid) {
    return sightingCount < MAX_SIGHTINGS / 2 && overflowed.remove(uuid);
  }

  synchronized boolean hasOverflowed(String uuid) {
    return overflowed.contains(uuid);
  }

  /** The nodes that have reported a replica of that generation or later. None during its review. */
  synchronized Set<String> reportersOf(long blockId, long generation) {
    return sightings.getOrDefault(blockId, List.of()).stream()
        .filter(sighting -> sighting.generation() >= generation)
        .map(Sighting::uuid)
        .collect(Collectors.toSet());
  }

  /** Takes the lowest ids of the blocks that there is news of. */
  synchronized List<Long> takeSuspects(int limit) {
    List<Long> ids = suspects.page(Long.MIN_VALUE, limit);
    suspects.removeAll(BlockIds.of(ids));
    return ids;
  }

  synchronized boolean suspectsAnyOf(BlockIds ids) {
    return suspects.intersects(ids);
  }

  /** Takes the clues away. Those that are not settled have to be given back. */
  synchronized Map<Long, Clues> take(List<Long> ids) {
    doubts.values().removeIf(BlockIds::isEmpty);
    Map<Long, Clues> taken = new HashMap<>();
    for (long id : ids) {
      List<Sighting> seen = Objects.requireNonNullElse(sightings.remove(id), List.of());
      sightingCount -= seen.size();
      Set<String> doubters = new HashSet<>(doubts.keySet());
      doubters.removeIf(uuid -> !doubtsOf(uuid).contains(id));
      taken.put(id, new Clues(seen, doubters));
    }
    BlockIds all = BlockIds.of(ids);
    doubts.values().forEach(doubted -> doubted.removeAll(all));
    return taken;
  }

  /** A sighting that has come in meanwhile is newer, and stands. */
  synchronized void giveBack(long id, Clues clues) {
    clues.doubts.forEach(uuid -> doubtsOf(uuid).add(id));
    for (Sighting old : clues.sightings) {
      if (sightings.getOrDefault(id, List.of()).stream()
          .noneMatch(newer -> newer.uuid().equals(old.uuid()))) {
        keep(old);
      }
    }
  }

  private void keep(Sighting sighting) {
    sightings.computeIfAbsent(sighting.blockId(), id -> new ArrayList<>(1)).add(sighting);
    sightingCount++;
  }

  private void forget(String uuid, long blockId) {
    List<Sighting> seen = sightings.get(blockId);
    if (seen != null && seen.removeIf(sighting -> sighting.uuid().equals(uuid))) {
      sightingCount--;
    }
  }

  private BlockIds doubtsOf(String uuid) {
    return doubts.computeIfAbsent(uuid, absent -> new BlockIds());
  }
}
