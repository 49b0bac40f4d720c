package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Duty;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order in which a reader should try a block's replicas: the trusty first, then the near. */
final class ReadOrder {
  private ReadOrder() {}

  /** Sorts in place, and spreads readers over equals. {@code reader} is an IP address. */
  static void sort(Context context, List<Place> places, @Nullable String reader) {
    if (places.size() < 2) {
      return;
    }
    long now = context.rows().now();
    String rack = context.rows().datanodes().rackOf(reader);
    Collections.rotate(places, context.random().nextInt(places.size()));
    places.sort(
        Comparator.<Place, Boolean>comparing(
                place -> place.node().row().duty() == Duty.DECOMMISSIONED)
            .thenComparing(place -> place.node().health(now))
            .thenComparing(place -> !place.node().address().ip().equals(reader))
            .thenComparingInt(place -> rack == null ? 0 : levelsApart(rack, place.rack())));
  }

  /** How far up a topology such as /site/rack one has to go from a rack to reach the other. */
  private static int levelsApart(String rack, String other) {
    int levels = 0;
    for (String part = rack; !other.equals(part) && !other.startsWith(part + "/"); levels++) {
      if (part.isEmpty()) {
        break;
      }
      part = part.substring(0, Math.max(0, part.lastIndexOf('/')));
    }
    return levels;
  }
}
