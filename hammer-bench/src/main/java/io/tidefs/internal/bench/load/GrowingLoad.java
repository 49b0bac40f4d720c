package io.tidefs.internal.bench.load;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/**
 * Adds new entries without end, spread over the directories of a tree that nobody lists. They stay
 * until the run is over, since removing them could set off background work in a later measurement.
 */
final class GrowingLoad implements Load {
  private static final int CHECKED_PER_THREAD = 16;
  private static final int SMALL_FILE_BYTES = 1024;

  private final CheckedCalls calls;
  private final Tree tree;
  private final Team team;
  private final Consumer<Path> make;
  private final Consumer<Path> check;
  private final long[] made;

  static GrowingLoad ofEmptyFiles(CheckedCalls calls, Tree tree, Team team) {
    return new GrowingLoad(calls, tree, team, calls::create, path -> calls.statFile(path, 0));
  }

  static GrowingLoad ofSmallFiles(CheckedCalls calls, Tree tree, Team team) {
    return new GrowingLoad(
        calls,
        tree,
        team,
        path -> calls.write(path, SMALL_FILE_BYTES),
        path -> calls.statFile(path, SMALL_FILE_BYTES));
  }

  static GrowingLoad ofDirectories(CheckedCalls calls, Tree tree, Team team) {
    return new GrowingLoad(calls, tree, team, calls::mkdirs, calls::statDirectory);
  }

  private GrowingLoad(
      CheckedCalls calls, Tree tree, Team team, Consumer<Path> make, Consumer<Path> check) {
    this.calls = calls;
    this.tree = tree;
    this.team = team;
    this.make = make;
    this.check = check;
    this.made = new long[team.size()];
  }

  @Override
  public void prepare() throws InterruptedException {
    tree.makeDirectories(calls);
  }

  @Override
  public boolean step(int thread) {
    make.accept(path(thread, made[thread]++));
    return true;
  }

  @Override
  public void finish() throws InterruptedException {
    Crew.forEach(
        made.length,
        Crew.SET_UP_THREADS,
        thread -> {
          long stride = Math.max(1, made[thread] / CHECKED_PER_THREAD);
          for (long serial = made[thread] - 1; serial >= 0; serial -= stride) {
            check.accept(path(thread, serial));
          }
        });
  }

  private Path path(int thread, long serial) {
    // Scattered, or threads that keep pace would all move from directory to directory together.
    int id = team.id(thread);
    int directory = tree.drawDirectory(new SplittableRandom(serial * team.threads() + id));
    return tree.entry(directory, "new-" + id + "-" + serial);
  }
}
