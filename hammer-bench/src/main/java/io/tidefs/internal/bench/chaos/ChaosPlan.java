package io.tidefs.internal.bench.chaos;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked for.
 *
 * @param chosen whether the user named the kinds, so that none may be left out
 * @param storeCommand strikes a store that is not the cluster's own
 */
record ChaosPlan(
    int seconds,
    int intervalSeconds,
    long seed,
    Set<StrikeKind> kinds,
    boolean chosen,
    @Nullable String storeCommand) {
  /** Losing an instance is routine, so it may neither fail a call nor hold one up for long. */
  boolean strikesOnlyInstances() {
    return kinds.equals(Set.of(StrikeKind.INSTANCES));
  }
}
