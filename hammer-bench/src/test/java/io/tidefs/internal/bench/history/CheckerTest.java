package io.tidefs.internal.bench.history;

import static io.tidefs.internal.bench.history.Outcome.Plain.DONE;
import static io.tidefs.internal.bench.history.Outcome.Plain.FALSE;
import static io.tidefs.internal.bench.history.Outcome.Plain.NOT_FOUND;
import static io.tidefs.internal.bench.history.Outcome.Plain.REFUSED;
import static io.tidefs.internal.bench.history.Outcome.Plain.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.bench.history.Operation.Create;
import io.tidefs.internal.bench.history.Operation.Delete;
import io.tidefs.internal.bench.history.Operation.ListStatus;
import io.tidefs.internal.bench.history.Operation.Mkdirs;
import io.tidefs.internal.bench.history.Operation.Rename;
import io.tidefs.internal.bench.history.Operation.SetMode;
import io.tidefs.internal.bench.history.Operation.Stat;
import io.tidefs.internal.bench.history.Outcome.Entry;
import io.tidefs.internal.bench.history.Outcome.Listing;
import io.tidefs.internal.bench.history.Outcome.Status;
import io.tidefs.internal.bench.history.Verdict.Undecided;
import io.tidefs.internal.bench.history.Verdict.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CheckerTest {
  private static final Namespace START =
      Namespace.EMPTY.after(new Mkdirs("/d", 0700), new Create("/d/f", 0600, false, false));
  private static final Operation CHMOD = new SetMode("/d/f", 0601);
  private static final Operation STAT = new Stat("/d/f");
  private static final Outcome OLD = new Status(Kind.FILE, 0600, 0);
  private static final Outcome NEW = new Status(Kind.FILE, 0601, 0);

  @Test
  void aReadDuringAWriteMaySeeEitherSideButNotGoBack() {
    Call write = new Call(0, CHMOD, 0, 10, DONE);
    assertPasses(write, new Call(1, STAT, 1, 2, OLD), new Call(2, STAT, 3, 4, NEW));
    assertRefused(write, new Call(1, STAT, 1, 2, NEW), new Call(2, STAT, 3, 4, OLD));
  }

  @Test
  void explainsAStaleRead() {
    assertThat(check(new Call(0, CHMOD, 0, 1, DONE), new Call(1, STAT, 2, 3, OLD)).explanation())
        .isEqualTo(
            """
            not linearizable
            The longest order that fits:
              caller 0 [0, 1] set mode /d/f 601 -> done
            The tree after it:
              /: directory 755
              /d: directory 700
              /d/f: file 601
            One of these has to come next, and none fits:
              caller 1 [2, 3] stat /d/f -> file 600
                the tree says: file 601\
            """);
  }

  @Test
  void refusesAListingWithStaleAttributes() {
    Outcome stale = new Listing(List.of(new Entry("f", Kind.FILE, 0600)));
    assertRefused(new Call(0, CHMOD, 0, 1, DONE), new Call(1, new ListStatus("/d"), 2, 3, stale));
  }

  @Test
  void refusesALostWrite() {
    assertRefused(
        new Call(0, new Mkdirs("/d/e", 0700), 0, 1, DONE),
        new Call(1, new Stat("/d/e"), 2, 3, NOT_FOUND));
  }

  @Test
  void refusesAWriteThatTookEffectTwice() {
    assertRefused(
        new Call(0, CHMOD, 0, 10, DONE),
        new Call(1, STAT, 1, 2, NEW),
        new Call(1, new SetMode("/d/f", 0602), 3, 4, DONE),
        new Call(1, STAT, 11, 12, NEW));
  }

  @Test
  void refusesTheAnswerOfASecondAttempt() {
    assertRefused(new Call(0, new Delete("/d/f", false), 0, 1, FALSE));
    assertRefused(new Call(0, new Create("/d/g", 0600, false, false), 0, 1, REFUSED));
  }

  @Test
  void crossingRenamesHaveOneWinner() {
    Call setUp = new Call(0, new Mkdirs("/e", 0700), 0, 1, DONE);
    Call one = new Call(0, new Rename("/d", "/e/d"), 2, 5, DONE);
    assertPasses(setUp, one, new Call(1, new Rename("/e", "/d/e"), 2, 5, FALSE));
    assertRefused(setUp, one, new Call(1, new Rename("/e", "/d/e"), 2, 5, DONE));
  }

  @Test
  void aCallInDoubtTakesEffectLateOrNeverButNotEarlyOrTwice() {
    Call doubt = new Call(0, CHMOD, 2, 3, UNKNOWN);
    assertPasses(doubt, new Call(0, STAT, 4, 5, OLD));
    assertPasses(doubt, new Call(0, STAT, 4, 5, OLD), new Call(0, STAT, 6, 7, NEW));
    assertRefused(doubt, new Call(1, STAT, 0, 1, NEW));
    assertRefused(
        doubt,
        new Call(1, STAT, 4, 5, NEW),
        new Call(1, new SetMode("/d/f", 0602), 6, 7, DONE),
        new Call(1, STAT, 8, 9, NEW));
  }

  @Test
  void equalTimesOrderOnlyTheCallsOfOneCaller() {
    assertPasses(new Call(0, CHMOD, 1, 1, DONE), new Call(1, STAT, 1, 1, OLD));
    assertRefused(new Call(0, CHMOD, 1, 1, DONE), new Call(0, STAT, 1, 1, OLD));
  }

  @Test
  void aSearchThatReachesItsBoundDoesNotPass() {
    List<Call> history = new ArrayList<>();
    for (int caller = 0; caller < 10; caller++) {
      history.add(new Call(caller, new Mkdirs("/" + caller, 0700), 0, 1, DONE));
    }
    history.add(new Call(0, STAT, 2, 3, NEW));

    assertThat(Checker.check(START, history, 100)).isEqualTo(new Undecided(100));
    assertThat(new Undecided(100).passed()).isFalse();
    assertThat(Checker.check(START, history)).isInstanceOf(Violation.class);
  }

  @Test
  void passesWhatAnAtomicTreeAnswered() {
    for (int seed = 0; seed < 2000; seed++) {
      Verdict verdict = Checker.check(Namespace.EMPTY, atomicHistory(seed, 60, 30));
      assertThat(verdict.passed()).as("seed %d: %s", seed, verdict.explanation()).isTrue();
    }
  }

  @Test
  void agreesWithTryingEveryOrder() {
    int refused = 0;
    for (int seed = 0; seed < 3000; seed++) {
      List<Call> history = atomicHistory(seed, 8, 6);
      // Moving a call in time may or may not break the history.
      Call moved = history.remove(seed % history.size());
      long start = seed % 29;
      history.add(new Call(4, moved.operation(), start, start + 1, moved.outcome()));

      boolean expected = someOrderFits(Namespace.EMPTY, history);
      assertThat(Checker.check(Namespace.EMPTY, history).passed())
          .as("seed %d", seed)
          .isEqualTo(expected);
      refused += expected ? 0 : 1;
    }
    assertThat(refused).isBetween(50, 2950);
  }

  private static boolean someOrderFits(Namespace tree, List<Call> left) {
    for (Call call : left) {
      Namespace.Step step = tree.apply(call.operation());
      List<Call> rest = left.stream().filter(other -> other != call).toList();
      if (rest.stream().allMatch(other -> other.inDoubt() || other.end() >= call.start())
          && (call.inDoubt() || step.outcome().equals(call.outcome()))
          && someOrderFits(step.after(), rest)) {
        return true;
      }
    }
    return left.stream().allMatch(Call::inDoubt);
  }

  /** Four callers, whose calls start, take effect and end in three randomly interleaved steps. */
  private static List<Call> atomicHistory(long seed, int length, int oneInDoubtOf) {
    SplittableRandom random = new SplittableRandom(~seed);
    RandomOperations operations = new RandomOperations("/", seed);
    Namespace tree = Namespace.EMPTY;
    List<Call> history = new ArrayList<>();
    long[] starts = new long[4];
    Call[] answered = new Call[4];
    int unanswered = length;
    for (long now = 1; history.size() < length; now++) {
      int caller = random.nextInt(4);
      Call call = answered[caller];
      if (call != null) {
        Outcome told = random.nextInt(oneInDoubtOf) == 0 ? UNKNOWN : call.outcome();
        history.add(new Call(caller, call.operation(), call.start(), now, told));
        answered[caller] = null;
        starts[caller] = 0;
      } else if (starts[caller] == 0) {
        starts[caller] = now;
      } else if (unanswered-- > 0) {
        Operation operation = operations.next();
        Namespace.Step step = tree.apply(operation);
        tree = step.after();
        answered[caller] = new Call(caller, operation, starts[caller], now, step.outcome());
      }
    }
    return history;
  }

  private static Verdict check(Call... history) {
    return Checker.check(START, List.of(history));
  }

  private static void assertPasses(Call... history) {
    assertThat(check(history).explanation()).isEqualTo("linearizable");
  }

  private static void assertRefused(Call... history) {
    assertThat(check(history)).isInstanceOf(Violation.class);
  }
}
