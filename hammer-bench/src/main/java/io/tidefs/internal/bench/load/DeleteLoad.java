package io.tidefs.internal.bench.load;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.Path;

/** Deletes empty files in rounds. All threads draw on one stock, so all are busy to its end. */
final class DeleteLoad implements Load {
  // Enough to make the start and the end of a round, when some threads are idle, a small part.
  private static final int LEAST_FILES_PER_THREAD = 100;
  private static final int LEAST_FILES = 1000;

  private final CheckedCalls calls;
  private final Tree tree;
  private final List<Path> stock = new ArrayList<>();
  private final AtomicInteger next = new AtomicInteger();

  DeleteLoad(CheckedCalls calls, Tree tree, Team team) {
    this.calls = calls;
    this.tree = tree;
    SplittableRandom random = team.random(0);
    int size = Math.max(LEAST_FILES, LEAST_FILES_PER_THREAD * team.size());
    for (int file = 0; file < size; file++) {
      stock.add(tree.entry(tree.drawDirectory(random), "old-" + team.worker() + "-" + file));
    }
  }

  /** Makes the same files again without overwriting, which proves that they were deleted. */
  @Override
  public void prepare() throws InterruptedException {
    tree.makeDirectories(calls);
    Crew.forEach(stock.size(), Crew.SET_UP_THREADS, file -> calls.createQuickly(stock.get(file)));
    next.set(0);
  }

  @Override
  public boolean step(int thread) {
    int file = next.getAndIncrement();
    if (file >= stock.size()) {
      return false;
    }
    calls.delete(stock.get(file));
    return true;
  }

  @Override
  public void finish() throws InterruptedException {
    int deleted = Math.min(next.get(), stock.size());
    Crew.forEach(deleted, Crew.SET_UP_THREADS, file -> calls.statAbsent(stock.get(file)));
  }
}
