package io.tidefs.internal.bench.load;

import org.jspecify.annotations.Nullable;

/**
 * How a load is driven.
 *
 * @param schedule null for a closed loop, in which a thread calls again as soon as it is answered
 * @param outlastsFailures whether a call that fails is only counted. A wrong answer never is.
 */
public record Pace(@Nullable Schedule schedule, boolean outlastsFailures) {
  public static final Pace CLOSED = new Pace(null, false);

  public static Pace steady(int perSecond) {
    return new Pace(Schedule.steady(perSecond), false);
  }
}
