package io.tidefs.internal.bench.trial;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.bench.fork.Order;
import io.tidefs.internal.bench.fork.Workers;
import io.tidefs.internal.bench.load.Sample;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One workload on several workers, which start each round together. It does not pause between
 * samples; the clock stops only while the next round is prepared.
 */
final class Drive {
  private final Workers workers;
  private final int count;
  private final IntFunction<Order<Boolean>> prepare;
  private boolean running;
  private @Nullable Long began;

  Drive(Workers workers, int count, IntFunction<Order<Boolean>> prepare) {
    this.workers = workers;
    this.count = count;
    this.prepare = prepare;
  }

  /** What all workers do in the next second, or until their round ends. */
  Sample next() throws InterruptedException {
    if (!running) {
      workers.ask(count, prepare);
      began = began == null ? System.nanoTime() : began;
      workers.ask(count, worker -> new Order.Start());
    }
    Sample all =
        workers.ask(count, worker -> new Order.TakeSample()).stream()
            .reduce(Sample::beside)
            .orElseThrow();
    running = !all.last();
    return all;
  }

  /** The time since the first round began, with that between rounds, to the nearest second. */
  int second() {
    return (int) Math.round((System.nanoTime() - requireNonNull(began)) / 1e9);
  }

  void finish() throws InterruptedException {
    workers.ask(count, worker -> new Order.Finish());
  }
}
