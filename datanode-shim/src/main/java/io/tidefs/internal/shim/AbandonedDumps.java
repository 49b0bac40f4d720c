package io.tidefs.internal.shim;

import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.journal.Journal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Relieves writers of the journal of a dump that was killed or is stuck, and deletes it. */
final class AbandonedDumps {
  static final Duration PAUSE = Duration.ofMinutes(1);

  private static final Logger LOG = LoggerFactory.getLogger(AbandonedDumps.class);

  private final MetadataStore store;
  private Journal.@Nullable Signs lastSeen;

  AbandonedDumps(MetadataStore store) {
    this.store = store;
  }

  /** To be called after each {@link #PAUSE}. */
  void clear() {
    try (Transaction transaction = store.begin()) {
      Journal.Signs signs = Journal.Signs.read(transaction, Lock.NONE);
      if (signs.showADump() && signs.equals(lastSeen) && Journal.revoke(transaction, signs)) {
        LOG.warn("A dump has been silent for {} s, and is given up", PAUSE.toSeconds());
      }
      lastSeen = signs;
      Journal.sweep(transaction);
    }
  }
}
