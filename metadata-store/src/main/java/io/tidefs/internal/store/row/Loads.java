package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;

/**
 * The count of the times that a load or an import has begun or finished replacing the file system.
 * It is odd in between, and the store then has no {@link Identity}.
 */
public final class Loads {
  public static final Counter.Id TURNS = new Counter.Id(Counter.LOAD_TURNS);

  private Loads() {}

  public static long turn(Transaction transaction, Lock lock) {
    Counter turns = transaction.read(TURNS, lock);
    return turns == null ? 0 : turns.nextValue();
  }

  public static boolean isUnfinished(long turn) {
    return turn % 2 == 1;
  }

  /** Refuses a store that holds only part of a file system. */
  public static void requireFinished(Transaction transaction) {
    if (isUnfinished(turn(transaction, Lock.NONE))) {
      throw new StoreException(
          StoreException.Kind.FATAL,
          "A `tidefs load` or `tidefs import` into the store has not finished."
              + " If it was cut off, run it again",
          null);
    }
  }
}
