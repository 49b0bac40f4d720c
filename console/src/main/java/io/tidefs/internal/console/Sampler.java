package io.tidefs.internal.console;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the store at its own pace, so that no number of viewers adds to the store's load. */
final class Sampler {
  static final Duration PAUSE = Duration.ofSeconds(2);

  private static final Logger LOG = LoggerFactory.getLogger(Sampler.class);

  // A frozen store fails no read for much longer.
  private static final Duration OUTDATED_AFTER = PAUSE.multipliedBy(4);

  /**
   * What is known.
   *
   * @param latest stays through an outage, so that no counter disappears
   * @param current whether the store is answering
   */
  record View(long now, @Nullable Snapshot latest, boolean current) {}

  private final MetadataStore store;
  private final Clock clock;
  private final History history = new History();
  private final Warnings warnings;
  private volatile @Nullable Snapshot latest;
  private volatile boolean failing;

  Sampler(MetadataStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
    this.warnings = new Warnings(LOG::warn, clock::nanos);
  }

  void sample() {
    try {
      Snapshot snapshot = Snapshot.read(store, clock);
      history.add(snapshot);
      latest = snapshot;
      failing = false;
    } catch (StoreException e) {
      failing = true;
      warnings.warn("Cannot read the store: " + e.getMessage());
    }
  }

  View view() {
    Snapshot snapshot = latest;
    long now = clock.wallMillis();
    return new View(
        now,
        snapshot,
        !failing && snapshot != null && now - snapshot.at() < OUTDATED_AFTER.toMillis());
  }

  History history() {
    return history;
  }
}
