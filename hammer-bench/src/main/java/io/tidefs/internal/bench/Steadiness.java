package io.tidefs.internal.bench;

import java.util.ArrayList;
import java.util.List;

/**
 * Tells when a warm-up is over: the rate of the last twenty samples is within 5% of that of the
 * twenty before, five times running. Once would also be true at the turn of a rate that still
 * swings.
 */
final class Steadiness {
  private static final int WINDOW = 20;
  private static final double TOLERANCE = 0.05;
  private static final int TIMES_RUNNING = 5;

  private final List<Sample> recent = new ArrayList<>();
  private int timesLevel;

  void add(Sample sample) {
    recent.add(sample);
    if (recent.size() == 2 * WINDOW) {
      double before = rate(recent.subList(0, WINDOW));
      double now = rate(recent.subList(WINDOW, 2 * WINDOW));
      timesLevel = Math.abs(now - before) < TOLERANCE * before ? timesLevel + 1 : 0;
      recent.remove(0);
    }
  }

  boolean isSteady() {
    return timesLevel >= TIMES_RUNNING;
  }

  private static double rate(List<Sample> samples) {
    return samples.stream().reduce(Sample.NONE, Sample::plus).perSecond();
  }
}
