package io.tidefs.internal.bench.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The rates that an open loop offers, one after another. Operations are evenly spaced. */
public record Schedule(List<Step> steps) {
  public static final int HIGHEST_BURST = 7;

  private static final double PARETO_ALPHA = 2;

  /** A stretch of time at one rate. */
  public record Step(int seconds, int perSecond) {
    long operations() {
      return (long) seconds * perSecond;
    }
  }

  /** One rate, for longer than any run. */
  public static Schedule steady(int perSecond) {
    return new Schedule(List.of(new Step(Integer.MAX_VALUE, perSecond)));
  }

  /** After a lead-in at the base rate, every step draws its rate from a Pareto distribution. */
  public static Schedule bursty(int baseRate, int leadIn, int seconds, int stepSeconds, long seed) {
    // Its algorithm is specified, so a seed gives the same run on every JVM.
    Random random = new Random(seed);
    List<Step> steps = new ArrayList<>(List.of(new Step(leadIn, baseRate)));
    for (int left = seconds; left > 0; left -= stepSeconds) {
      double factor = Math.min(HIGHEST_BURST, Math.pow(1 - random.nextDouble(), -1 / PARETO_ALPHA));
      steps.add(new Step(Math.min(left, stepSeconds), (int) (baseRate * factor)));
    }
    return new Schedule(steps);
  }

  public long operations() {
    return steps.stream().mapToLong(Step::operations).sum();
  }

  /** The rate in the second with this number, counted from 1. It is 0 after the end. */
  public int rateIn(long second) {
    long end = 0;
    for (Step step : steps) {
      end += step.seconds();
      if (second <= end) {
        return step.perSecond();
      }
    }
    return 0;
  }
}
