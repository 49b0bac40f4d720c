package io.tidefs.internal.store.row;

import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import java.util.List;

/**
 * The life of recorded replies. No clock decides whether a call is too old to be told from a
 * repeat: writers hold a shared lock on the era's counter, so it cannot move on under them.
 */
public final class Eras {
  public static final Counter.Id CURRENT = new Counter.Id(Counter.REQUEST_ERA);

  public static final int ERAS_KEPT = 3;

  private Eras() {}

  /** Whether every reply of that era is still recorded. */
  public static boolean isRemembered(long era, Counter current) {
    return era > current.nextValue() - ERAS_KEPT;
  }

  /** Begins the next era, and deletes the replies of those that are now forgotten. */
  public static void advance(MetadataStore store) {
    Counter current =
        new Counter(Counter.REQUEST_ERA, Counter.advance(store, Counter.REQUEST_ERA, 1) + 1);
    try (Transaction transaction = store.begin()) {
      Range<RecordedReply> page = Range.of(RecordedReply.TABLE);
      while (true) {
        List<RecordedReply> forgotten =
            transaction.scan(page).stream()
                .takeWhile(reply -> !isRemembered(reply.id().era(), current))
                .toList();
        if (forgotten.isEmpty()) {
          return;
        }
        transaction.commitDeletionOf(forgotten);
        page = page.after(forgotten.get(forgotten.size() - 1).key());
      }
    }
  }
}
