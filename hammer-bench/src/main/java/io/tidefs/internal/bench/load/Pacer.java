package io.tidefs.internal.bench.load;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * Hands a schedule's operations to threads. A free thread takes the next one and sleeps until it is
 * due, so an operation costs one wake-up at most, and none if it is late. The backlog is only a
 * count.
 */
final class Pacer {
  /** The thread should ask again, unless it has been told to stop. */
  static final long NOT_YET = -1;

  static final long END = -2;

  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_SLEEP = SECOND / 2;

  private final List<Schedule.Step> steps;
  private final int stride;
  private final LongSupplier clock;
  private final LongConsumer sleep;
  private final long[] held;
  private int step;
  private long stepStart;
  private long nextInStep;

  /** All times are nanoseconds from the start of the schedule. Workers take turns in it. */
  Pacer(Schedule schedule, Team team, LongSupplier clock, LongConsumer sleep) {
    this.steps = schedule.steps();
    this.stride = team.workers();
    this.nextInStep = team.worker();
    this.clock = clock;
    this.sleep = sleep;
    held = new long[team.size()];
    Arrays.fill(held, NOT_YET);
  }

  /** When the thread's next operation should have started, {@link #NOT_YET} or {@link #END}. */
  long await(int thread) {
    long due = held[thread] == NOT_YET ? take() : held[thread];
    long early = due - clock.getAsLong();
    if (early > 0) {
      sleep.accept(Math.min(early, LONGEST_SLEEP));
      if (due > clock.getAsLong()) {
        held[thread] = due;
        return NOT_YET;
      }
    }
    held[thread] = NOT_YET;
    return due;
  }

  private synchronized long take() {
    for (; step < steps.size(); step++) {
      Schedule.Step present = steps.get(step);
      if (nextInStep < present.operations()) {
        long due = stepStart + (long) ((double) nextInStep * SECOND / present.perSecond());
        nextInStep += stride;
        return due;
      }
      nextInStep -= present.operations();
      stepStart += present.seconds() * SECOND;
    }
    return END;
  }
}
