package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Entry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * What one run of a batch has touched, all of which must be proven before its outcome counts.
 *
 * @param locks shared for a row that was read, exclusive for one that was also written
 * @param ranges listings, whose names the directory's contents row guards
 * @param unknownRows rows for which there was not even a guess
 */
record Needs(Map<Key<?>, Lock> locks, Set<Range<Entry>> ranges, Set<Key<?>> unknownRows) {
  Needs() {
    this(new HashMap<>(), new LinkedHashSet<>(), new HashSet<>());
  }
}
