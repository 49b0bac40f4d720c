package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;

/** Threads that drive a load until it runs out of work or they are stopped. */
public final class Round implements AutoCloseable {
  private static final long SAMPLE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Load load;
  private final boolean outlastsFailures;
  private final Crew crew;
  private final Recorder micros =
      new Recorder(TimeUnit.DAYS.toMicros(1000), Sample.SIGNIFICANT_DIGITS);
  private final AtomicLong failed = new AtomicLong();
  private final AtomicReference<@Nullable String> firstFailure = new AtomicReference<>();
  private ClientCounts counted = ClientCounts.NONE;
  private long origin;
  private long sampled;
  private boolean ended;

  public Round(Load load, Team team, Pace pace) {
    this.load = load;
    this.outlastsFailures = pace.outlastsFailures();
    Schedule schedule = pace.schedule();
    if (schedule == null) {
      crew = new Crew(team.size(), thread -> step(thread, now()));
    } else {
      Pacer pacer = new Pacer(schedule, team, this::now, LockSupport::parkNanos);
      crew = new Crew(team.size(), thread -> stepWhenDue(thread, pacer.await(thread)));
    }
  }

  public void start() {
    counted = ClientCounts.ofThisJvm();
    origin = System.nanoTime();
    crew.release();
  }

  /** Waits for the next full second of the round or its end, and tells what was done since. */
  public Sample sample() throws InterruptedException {
    long due = (sampled / SAMPLE_NANOS + 1) * SAMPLE_NANOS;
    boolean last = crew.await(Duration.ofNanos(due - now()));
    // Other workers' rounds may go on. The wait for them is not this one's time.
    long since = sampled;
    sampled = ended ? since : now();
    ended = last;
    Histogram latencies = micros.getIntervalHistogram();
    ClientCounts before = counted;
    counted = ClientCounts.ofThisJvm();
    return new Sample(
        sampled - since,
        latencies,
        failed.getAndSet(0),
        firstFailure.get(),
        counted.minus(before),
        last);
  }

  /** Waits for the calls in flight, and throws if one of them fails. */
  public void stop() throws InterruptedException {
    crew.stop();
    crew.join();
  }

  @Override
  public void close() {
    crew.close();
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  private boolean stepWhenDue(int thread, long due) {
    return due == Pacer.NOT_YET || (due != Pacer.END && step(thread, due));
  }

  private boolean step(int thread, long intendedStart) {
    try {
      if (!load.step(thread)) {
        return false;
      }
      micros.recordValue(TimeUnit.NANOSECONDS.toMicros(now() - intendedStart));
    } catch (BenchFailure e) {
      if (!outlastsFailures || !(e.getCause() instanceof IOException)) {
        throw e;
      }
      firstFailure.compareAndSet(null, e.getMessage());
      failed.incrementAndGet();
    }
    return true;
  }
}
