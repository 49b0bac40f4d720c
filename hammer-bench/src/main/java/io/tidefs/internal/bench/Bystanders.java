package io.tidefs.internal.bench;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.apache.hadoop.fs.Path;

/** A few clients that each make, look up and remove an entry of one directory, again and again. */
record Bystanders(CheckedCalls calls, Path directory) {
  private static final int THREADS = 4;

  /** Of single calls, in milliseconds. */
  record Latency(double p50, double p99, double max) {}

  /** Watches them while the event happens, and for {@code time} after it. */
  Latency watch(Duration time, Runnable event) throws InterruptedException {
    Histogram nanos = new ConcurrentHistogram(3);
    try (Crew crew = new Crew(THREADS, thread -> visit(thread, nanos))) {
      crew.release();
      event.run();
      crew.await(time);
      crew.stop();
      crew.join();
    }
    return new Latency(
        nanos.getValueAtPercentile(50) / 1e6,
        nanos.getValueAtPercentile(99) / 1e6,
        nanos.getMaxValue() / 1e6);
  }

  private boolean visit(int thread, Histogram nanos) {
    Path path = new Path(directory, "bystander-" + thread);
    for (Consumer<Path> call :
        List.<Consumer<Path>>of(calls::mkdirs, calls::statDirectory, calls::delete)) {
      long start = System.nanoTime();
      call.accept(path);
      nanos.recordValue(System.nanoTime() - start);
    }
    return true;
  }
}
