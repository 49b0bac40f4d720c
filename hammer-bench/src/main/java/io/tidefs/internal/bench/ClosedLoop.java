package io.tidefs.internal.bench;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.HdrHistogram.Recorder;

/**
 * Drives a load with threads that each call again as soon as they are answered. They do not pause
 * between warm-up and measurement; the clock stops only while a load prepares its next round.
 */
final class ClosedLoop {
  static final int SIGNIFICANT_DIGITS = 3;

  private static final Duration SAMPLE = Duration.ofSeconds(1);

  private final Load load;
  private final int threads;
  private final Measurement measurement;
  private final Consumer<String> progress;
  private final Recorder micros = new Recorder(TimeUnit.DAYS.toMicros(1), SIGNIFICANT_DIGITS);

  ClosedLoop(Load load, int threads, Measurement measurement, Consumer<String> progress) {
    this.load = load;
    this.threads = threads;
    this.measurement = measurement;
    this.progress = progress;
  }

  Result run() throws InterruptedException {
    long began = System.nanoTime();
    while (!measurement.isComplete()) {
      load.prepare();
      runRound(began);
    }
    load.finish();
    return measurement.result();
  }

  private void runRound(long began) throws InterruptedException {
    try (Crew crew = new Crew(threads, this::timedStep)) {
      long sampleStart = System.nanoTime();
      crew.release();
      boolean exhausted = false;
      while (!exhausted && !measurement.isComplete()) {
        exhausted = crew.await(SAMPLE);
        long now = System.nanoTime();
        progress.accept(
            measurement.add(
                micros.getIntervalHistogram(), now - sampleStart, Duration.ofNanos(now - began)));
        sampleStart = now;
      }
      crew.stop();
      crew.join();
    }
  }

  private boolean timedStep(int thread) {
    long start = System.nanoTime();
    boolean stepped = load.step(thread);
    if (stepped) {
      micros.recordValue(TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - start));
    }
    return stepped;
  }
}
