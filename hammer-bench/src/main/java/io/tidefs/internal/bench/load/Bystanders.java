package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.report.Latency;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.apache.hadoop.fs.Path;

/** A few clients that each make, look up and remove an entry of one directory, again and again. */
record Bystanders(CheckedCalls calls, Path directory) {
  private static final int THREADS = 4;

  /** Watches them while the event happens, and for {@code time} after it. */
  Latency watch(Duration time, Runnable event) throws InterruptedException {
    Histogram micros = new ConcurrentHistogram(Sample.SIGNIFICANT_DIGITS);
    try (Crew crew = new Crew(THREADS, thread -> visit(thread, micros))) {
      crew.release();
      event.run();
      crew.await(time);
      crew.stop();
      crew.join();
    }
    return Latency.of(micros);
  }

  private boolean visit(int thread, Histogram micros) {
    Path path = new Path(directory, "bystander-" + thread);
    for (Consumer<Path> call :
        List.<Consumer<Path>>of(calls::mkdirs, calls::statDirectory, calls::delete)) {
      long start = System.nanoTime();
      call.accept(path);
      micros.recordValue(TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - start));
    }
    return true;
  }
}
