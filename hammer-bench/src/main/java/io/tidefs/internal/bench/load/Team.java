package io.tidefs.internal.bench.load;

import java.util.SplittableRandom;

/**
 * One load JVM's part of a trial's threads.
 *
 * @param trial a number that no other trial of the run has
 * @param threads those of all workers together, and no fewer than the workers
 */
public record Team(int trial, int threads, int worker, int workers) {
  /** The threads of this worker. */
  int size() {
    return (threads - worker + workers - 1) / workers;
  }

  /** The number that a thread of this worker has among those of all. */
  int id(int thread) {
    return thread * workers + worker;
  }

  /** The same on every file system, but no trial follows the path that another has cached. */
  SplittableRandom random(int thread) {
    return new SplittableRandom((long) trial << Integer.SIZE | id(thread));
  }
}
