package io.tidefs.internal.fsck;

import io.tidefs.internal.protocol.Clock;

/** What the checks of one pass share. */
record Context(
    Scanner scanner,
    Examiner examiner,
    Lineage lineage,
    LostAndFound lostAndFound,
    Tally tally,
    Clock clock) {}
