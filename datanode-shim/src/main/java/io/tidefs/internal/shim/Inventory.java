package io.tidefs.internal.shim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The blocks whose rows name each DataNode, which the store has no index for. It follows the rows
 * by a moment, and serves only to choose which of them to read.
 */
final class Inventory {
  private final Map<String, BlockIds> byNode = new HashMap<>();

  /** Replaces what is known of these blocks by the UUIDs of their holders. */
  synchronized void update(Map<Long, Set<String>> holders) {
    BlockIds ids = BlockIds.of(holders.keySet());
    byNode.values().forEach(held -> held.removeAll(ids));
    holders.forEach(
        (id, uuids) ->
            uuids.forEach(uuid -> byNode.computeIfAbsent(uuid, absent -> new BlockIds()).add(id)));
  }

  /** The UUIDs of the holders, for those of the blocks that have any. */
  synchronized Map<Long, List<String>> holdersOf(Collection<Long> ids) {
    BlockIds wanted = BlockIds.of(ids);
    Map<Long, List<String>> holders = new HashMap<>();
    byNode.forEach(
        (uuid, held) -> {
          if (held.intersects(wanted)) {
            ids.stream()
                .filter(held::contains)
                .forEach(id -> holders.computeIfAbsent(id, absent -> new ArrayList<>()).add(uuid));
          }
        });
    return holders;
  }

  /** A copy, for the caller to keep. */
  synchronized BlockIds on(String uuid) {
    BlockIds copy = new BlockIds();
    copy.addAll(held(uuid));
    return copy;
  }

  synchronized long countOn(String uuid) {
    return held(uuid).size();
  }

  private BlockIds held(String uuid) {
    return byNode.getOrDefault(uuid, new BlockIds());
  }
}
