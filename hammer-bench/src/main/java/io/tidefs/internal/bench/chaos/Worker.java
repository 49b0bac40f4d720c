package io.tidefs.internal.bench.chaos;

/** A source of load that checks what it is told. */
interface Worker {
  /** Does a short piece of work. It is called again until the run is over. */
  void step() throws InterruptedException;

  /** Checks once more, after the last strike, that all it was promised still holds. */
  void verify() throws InterruptedException;
}
