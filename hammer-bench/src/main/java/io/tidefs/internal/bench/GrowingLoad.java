package io.tidefs.internal.bench;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/**
 * Adds new entries without end, spread over the directories of a tree that nobody lists. They stay
 * until the run is over, since removing them could set off background work in a later measurement.
 */
final class GrowingLoad implements Load {
  private static final int CHECKED_PER_THREAD = 16;

  private final CheckedCalls calls;
  private final Tree tree;
  private final Consumer<Path> make;
  private final Consumer<Path> check;
  private final long[] made;

  static GrowingLoad ofFiles(CheckedCalls calls, Tree tree, int threads) {
    return new GrowingLoad(calls, tree, threads, calls::create, path -> calls.statFile(path, 0));
  }

  static GrowingLoad ofDirectories(CheckedCalls calls, Tree tree, int threads) {
    return new GrowingLoad(calls, tree, threads, calls::mkdirs, calls::statDirectory);
  }

  private GrowingLoad(
      CheckedCalls calls, Tree tree, int threads, Consumer<Path> make, Consumer<Path> check) {
    this.calls = calls;
    this.tree = tree;
    this.make = make;
    this.check = check;
    this.made = new long[threads];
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
        made.length,
        thread -> {
          long stride = Math.max(1, made[thread] / CHECKED_PER_THREAD);
          for (long serial = made[thread] - 1; serial >= 0; serial -= stride) {
            check.accept(path(thread, serial));
          }
        });
  }

  private Path path(int thread, long serial) {
    // Scattered, or threads that keep pace would all move from directory to directory together.
    int directory =
        new SplittableRandom(serial * made.length + thread).nextInt(tree.directoryCount());
    return new Path(tree.directory(directory), "new-" + thread + "-" + serial);
  }
}
