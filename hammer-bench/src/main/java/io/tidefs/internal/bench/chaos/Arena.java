package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.history.Call;
import io.tidefs.internal.bench.history.Checker;
import io.tidefs.internal.bench.history.Kind;
import io.tidefs.internal.bench.history.Namespace;
import io.tidefs.internal.bench.history.Operation;
import io.tidefs.internal.bench.history.Operation.ListStatus;
import io.tidefs.internal.bench.history.Operation.Mkdirs;
import io.tidefs.internal.bench.history.Operation.Read;
import io.tidefs.internal.bench.history.Outcome;
import io.tidefs.internal.bench.history.Outcome.Listing;
import io.tidefs.internal.bench.history.Outcome.Plain;
import io.tidefs.internal.bench.history.Verdict;
import io.tidefs.internal.bench.history.Verdict.Linearizable;
import io.tidefs.internal.bench.history.Verdict.Violation;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileSystem;

/** A directory that a few callers fight over, and its history since its tree was last certain. */
final class Arena {
  private static final int MODE = 0755;
  private static final int MAX_AUDITED_DIRECTORIES = 1000;

  private final String root;
  private final List<FileSystem> clients;
  private final Tally tally;
  private final List<Call> history = Collections.synchronizedList(new ArrayList<>());
  private final Instant openedAt = Instant.now();
  private final long originNanos = System.nanoTime();
  private Namespace initial;

  /** Makes the directory. Each caller has the client of its number. */
  Arena(String root, List<FileSystem> clients, Tally tally) throws InterruptedException {
    this.root = root;
    this.clients = clients;
    this.tally = tally;
    Operation mkdirs = new Mkdirs(root, MODE);
    this.initial = Namespace.EMPTY.after(mkdirs);
    ask(0, mkdirs);
  }

  String root() {
    return root;
  }

  /** Makes a call and records it. Returns whether it was answered. */
  boolean call(int caller, Operation operation) {
    List<Closeable> opened = new ArrayList<>();
    long start = micros();
    Outcome outcome;
    try {
      outcome =
          tally.timed(
              operation,
              () -> HadoopOperations.perform(clients.get(caller), operation, opened::add));
    } catch (IOException counted) {
      outcome = Plain.UNKNOWN;
    }
    history.add(new Call(caller, operation, start, micros(), outcome));
    return outcome != Plain.UNKNOWN && opened.stream().allMatch(file -> close(operation, file));
  }

  private boolean close(Operation create, Closeable file) {
    try {
      return tally.timed(
          "close " + create.path(),
          () -> {
            file.close();
            return true;
          });
    } catch (IOException e) {
      // Another caller may have deleted or replaced the file. If none has, the history shows it.
      return HadoopOperations.answerIn(e).isPresent();
    }
  }

  /**
   * Reads the whole tree, with no other call under way, and checks the history. Returns whether the
   * tree is now certain. If not, the history is kept, since a call in it may yet take effect.
   */
  boolean settle(int auditor) throws InterruptedException {
    audit(auditor);
    Verdict verdict = Checker.check(initial, history);
    tally.historyChecked();
    if (!(verdict instanceof Linearizable linearizable)) {
      report(verdict);
      return false;
    }
    if (history.stream().anyMatch(call -> call.inDoubt() && !(call.operation() instanceof Read))) {
      return false;
    }
    initial = linearizable.after();
    history.clear();
    return true;
  }

  /** Pins the tree down: of all the orders that fit, only those that end in it remain. */
  private void audit(int auditor) throws InterruptedException {
    Deque<String> directories = new ArrayDeque<>(List.of(root));
    for (int listed = 0; !directories.isEmpty(); listed++) {
      if (listed == MAX_AUDITED_DIRECTORIES) {
        throw new BenchFailure(root + " holds more directories than its callers can have made");
      }
      String directory = directories.pop();
      Operation list = new ListStatus(directory);
      long start = micros();
      Outcome outcome = ask(auditor, list);
      history.add(new Call(auditor, list, start, micros(), outcome));
      if (outcome instanceof Listing listing) {
        listing.entries().stream()
            .filter(entry -> entry.kind() == Kind.DIRECTORY)
            .forEach(entry -> directories.push(directory + "/" + entry.name()));
      }
    }
  }

  private Outcome ask(int caller, Operation repeatable) throws InterruptedException {
    return tally.patiently(
        repeatable, () -> HadoopOperations.perform(clients.get(caller), repeatable, none -> {}));
  }

  private void report(Verdict verdict) {
    String evidence =
        "%s\nThe tree at first:\n%sAll calls, in microseconds after %s:\n%s"
            .formatted(
                verdict.explanation(),
                initial.toString().indent(2),
                openedAt.atZone(ZoneId.systemDefault()),
                history.stream()
                    .sorted(Comparator.comparingLong(Call::start))
                    .map(call -> "  " + call)
                    .collect(Collectors.joining("\n")));
    if (verdict instanceof Violation) {
      tally.violation("no order explains the calls in " + root, evidence);
    } else {
      tally.undecided("the calls in " + root + " have too many orders", evidence);
    }
  }

  private long micros() {
    return TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - originNanos);
  }
}
