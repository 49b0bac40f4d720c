package io.tidefs.internal.store.journal;

import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Loads;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The store as every process must use it that changes the file system. It keeps the {@link Journal}
 * of a dump that is under way. Once a load has begun it commits no such change any more, because
 * the ids that the process has leased, and all that it has cached, are of another file system.
 */
public final class JournaledStore implements MetadataStore {
  /** The pause between two looks of {@link #exitOnLoad}. */
  public static final Duration WATCH_PAUSE = Duration.ofSeconds(2);

  private static final Logger LOG = LoggerFactory.getLogger(JournaledStore.class);

  private final MetadataStore store;
  private final long loadTurn;

  /** Takes the store over. To be called before anything else is read from it. */
  public JournaledStore(MetadataStore store) {
    this.store = store;
    try {
      this.loadTurn = currentLoadTurn();
    } catch (StoreException e) {
      store.close();
      throw e;
    }
  }

  /** Ends the process soon after a load begins, until the result is shut down. */
  public ExecutorService exitOnLoad() {
    return Threads.repeat(
        "loads",
        WATCH_PAUSE,
        () -> {
          if (hasBeenReplaced()) {
            LOG.warn("A load is replacing the file system, so this process has to start anew");
            System.exit(1);
          }
        });
  }

  @Override
  public Transaction begin() {
    return new JournaledTransaction(store.begin(), loadTurn);
  }

  @Override
  public void close() {
    store.close();
  }

  private boolean hasBeenReplaced() {
    try {
      return currentLoadTurn() != loadTurn;
    } catch (StoreException e) {
      LOG.debug("Cannot tell whether a load has begun", e);
      return false;
    }
  }

  private long currentLoadTurn() {
    try (Transaction transaction = store.begin()) {
      return Loads.turn(transaction, Lock.NONE);
    }
  }
}
