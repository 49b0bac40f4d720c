package io.tidefs.internal.shim;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** What can be amiss with a block. A healthy one has none of these. */
enum Condition {
  /** One live replica is left, or only those on nodes that are leaving. */
  LAST_COPY,
  /** It has under a third of its replicas. */
  FEW_COPIES,
  SHORT_OF_COPIES,
  ON_ONE_RACK,
  /** No live node has a good replica. */
  MISSING,
  /** It has replicas to delete, or there is evidence that could not be checked yet. */
  UNTIDY,
  /** It is being written, or its file is being renamed or reaped. */
  UNSETTLED,

  // The rest come with one of the above.
  HAS_CORRUPT_REPLICA,
  MISSING_UNREPLICATED,
  /** No node that holds it may finish decommissioning. */
  HOLDS_NODES_BACK;

  /** Those that call for work, the most urgent first. */
  static final Set<Condition> QUEUED =
      Collections.unmodifiableSet(EnumSet.range(LAST_COPY, UNSETTLED));
}
