package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.report.Latency;
import io.tidefs.internal.bench.report.Subtree;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** What a large directory costs its owner, who is no superuser, and what it costs everyone else. */
public record SubtreeTrial(int files, int seconds) {
  public static final String OWNER = "tidefs-bench";

  private static final int FILES_PER_DIRECTORY = 1000;
  private static final int WARMUP_RENAMES = 2000;
  private static final int TIMED_RENAMES = 51;

  /** {@code calls} are those of {@link #OWNER}, and {@code ofOthers} those of the directory's. */
  public Subtree run(
      String system,
      CheckedCalls calls,
      CheckedCalls ofOthers,
      Path directory,
      Consumer<String> progress)
      throws InterruptedException {
    ofOthers.openToAll(directory);
    Shuttle small = new Shuttle(calls, new Path(directory, "small"));
    Shuttle large = new Shuttle(calls, new Path(directory, "large"));
    plant(calls, small.place, Subtree.SMALL, progress);
    plant(calls, large.place, files, progress);

    progress.accept("renaming");
    IntStream.range(0, WARMUP_RENAMES).forEach(i -> small.move());
    double[] ofSmall = new double[TIMED_RENAMES];
    double[] ofLarge = new double[TIMED_RENAMES];
    for (int i = 0; i < TIMED_RENAMES; i++) {
      ofSmall[i] = millisOf(small::move);
      ofLarge[i] = millisOf(large::move);
    }
    double summary = millisOf(() -> calls.summarize(large.place, files));

    progress.accept("watching other clients, before the delete and from it on");
    Bystanders others = new Bystanders(ofOthers, directory);
    Duration watch = Duration.ofSeconds(seconds);
    others.watch(watch, () -> {});
    Latency before = others.watch(watch, () -> {});
    double[] delete = new double[1];
    Latency during =
        others.watch(watch, () -> delete[0] = millisOf(() -> calls.deleteTree(large.place)));
    calls.statAbsent(large.place);
    return new Subtree(
        system,
        files,
        median(ofSmall),
        median(ofLarge),
        ofLarge[0],
        summary,
        delete[0],
        before,
        during);
  }

  private static void plant(CheckedCalls calls, Path top, int count, Consumer<String> progress)
      throws InterruptedException {
    Plantation plantation = new Plantation(0, count, progress);
    Crew.forEach(
        count,
        Plantation.THREADS,
        number -> {
          calls.createQuickly(
              new Path(top, "part-" + number / FILES_PER_DIRECTORY + "/file-" + number));
          plantation.count();
        });
  }

  private static double millisOf(Runnable call) {
    long start = System.nanoTime();
    call.run();
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  /** A directory that goes back and forth between two names. */
  private static final class Shuttle {
    private final CheckedCalls calls;
    private Path place;
    private Path other;

    Shuttle(CheckedCalls calls, Path place) {
      this.calls = calls;
      this.place = place;
      this.other = place.suffix("-moved");
    }

    void move() {
      calls.rename(place, other);
      Path left = place;
      place = other;
      other = left;
    }
  }
}
