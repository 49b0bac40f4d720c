package io.tidefs.internal.store.journal;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.JournalEntry;
import java.util.List;
import java.util.Optional;

/**
 * One dump's hold on the journal. A counter goes round three phases: idle, recording, and being
 * read. Writers hold a shared lock on it, so each commit falls wholly within one phase.
 *
 * <p>A row with no entry was the same for all of the recording, and one with an entry ended up as
 * that says. So any scan made during the recording, corrected by the entries, shows its last
 * moment.
 *
 * <p>Time only decides when others give up on a silent dump. They move the counter on before they
 * delete an entry, so a dump that still finds its own turn there has missed nothing.
 *
 * @param number the turn in which it records
 */
public record Journal(long number) {
  static final Counter.Id TURNS = new Counter.Id(Counter.DUMP_TURNS);

  private static final int PHASES = 3;

  /** What others can see of a dump. It changes for as long as that one is at work. */
  public record Signs(long turn, long pulse) {
    public static Signs read(Transaction transaction, Lock lock) {
      return new Signs(
          Counter.read(transaction, Counter.DUMP_TURNS, lock).nextValue(),
          Counter.read(transaction, Counter.DUMP_PULSE, lock).nextValue());
    }

    public boolean showADump() {
      return turn % PHASES != 0;
    }
  }

  static boolean isRecording(long turn) {
    return turn % PHASES == 1;
  }

  /** The first idle turn from this one on. */
  public static long idleTurnFrom(long turn) {
    return (turn + PHASES - 1) / PHASES * PHASES;
  }

  /** Starts recording, in place of any other dump, unless the signs have changed. */
  public static Optional<Journal> open(Transaction transaction, Signs seen) {
    long number = idleTurnFrom(seen.turn) + 1;
    return moveOn(transaction, seen, number) ? Optional.of(new Journal(number)) : Optional.empty();
  }

  /** Ends a dump's hold unless the signs have changed, and says whether it has. */
  public static boolean revoke(Transaction transaction, Signs seen) {
    return moveOn(transaction, seen, idleTurnFrom(seen.turn));
  }

  /** Deletes the entries of the dumps that are over. */
  public static void sweep(Transaction transaction) {
    long turn = Signs.read(transaction, Lock.NONE).turn;
    Range<JournalEntry> page = Range.of(JournalEntry.TABLE);
    while (true) {
      List<JournalEntry> spent =
          transaction.scan(page).stream()
              .filter(entry -> entry.dump() < turn - turn % PHASES)
              .toList();
      if (spent.isEmpty()) {
        return;
      }
      transaction.commitDeletionOf(spent);
      page = page.after(spent.get(spent.size() - 1).key());
    }
  }

  public Range<JournalEntry> entries() {
    return Range.of(JournalEntry.TABLE, number);
  }

  /** Shows others that the dump is at work, and says whether it still has its hold. */
  public boolean pulse(Transaction transaction) {
    Counter pulse = Counter.read(transaction, Counter.DUMP_PULSE, Lock.EXCLUSIVE);
    if (!isOurs(transaction, Lock.NONE)) {
      return false;
    }
    transaction.commit(List.of(new Change.Put(new Counter(pulse.name(), pulse.nextValue() + 1))));
    return true;
  }

  /** Fixes the dump's moment, and says whether it still has its hold. It may be repeated. */
  public boolean stopRecording(Transaction transaction) {
    return moveOwnOn(transaction, number + 1);
  }

  public void release(Transaction transaction) {
    moveOwnOn(transaction, idleTurnFrom(number));
  }

  private boolean moveOwnOn(Transaction transaction, long turn) {
    return commitIf(isOurs(transaction, Lock.EXCLUSIVE), transaction, turn);
  }

  private boolean isOurs(Transaction transaction, Lock lock) {
    long turn = Counter.read(transaction, Counter.DUMP_TURNS, lock).nextValue();
    return turn == number || turn == number + 1;
  }

  private static boolean moveOn(Transaction transaction, Signs seen, long turn) {
    return commitIf(Signs.read(transaction, Lock.EXCLUSIVE).equals(seen), transaction, turn);
  }

  private static boolean commitIf(boolean wanted, Transaction transaction, long turn) {
    if (wanted) {
      transaction.commit(List.of(new Change.Put(new Counter(TURNS.name(), turn))));
    } else {
      transaction.rollback();
    }
    return wanted;
  }
}
