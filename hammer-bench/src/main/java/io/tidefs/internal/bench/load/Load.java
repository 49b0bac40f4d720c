package io.tidefs.internal.bench.load;

/** A workload under way. A thread number is used by one thread at a time. */
public interface Load {
  /** Makes ready for a round of steps, off the clock. */
  void prepare() throws InterruptedException;

  /** Does one checked operation, or returns false if this round has none left. */
  boolean step(int thread);

  /** Checks that the writes took effect, off the clock. */
  void finish() throws InterruptedException;
}
