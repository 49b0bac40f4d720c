package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.load.Sample;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** Tells when a warm-up is over, by comparing the rates in the last two windows of time. */
final class Steadiness {
  private static final double TOLERANCE = 0.05;

  private record Point(int second, long operations, double seconds) {}

  private final int window;
  private final double mostFall;
  private final double mostRise;
  private final int timesRunning;
  private final Deque<Point> recent = new ArrayDeque<>();
  private int timesLevel;

  private Steadiness(int window, double mostFall, double mostRise, int timesRunning) {
    this.window = window;
    this.mostFall = mostFall;
    this.mostRise = mostRise;
    this.timesRunning = timesRunning;
  }

  /** Level five times running: once would also be true at the turn of a rate that still swings. */
  static Steadiness ofColdJvms() {
    return new Steadiness(20, TOLERANCE, TOLERANCE, 5);
  }

  /** Little is left to compile, so it is enough that the rate has stopped rising. */
  static Steadiness ofWarmJvms() {
    return new Steadiness(6, 1, TOLERANCE, 1);
  }

  /** For a load that goes on from one that was steady: a moment, whatever the rate does. */
  static Steadiness ofChangedPace() {
    return new Steadiness(2, 1, Double.POSITIVE_INFINITY, 1);
  }

  /** For a warm-up that is to last as long as its cap. */
  static Steadiness never() {
    return new Steadiness(1, 0, 0, Integer.MAX_VALUE);
  }

  /** Takes a sample that ended in this second of the warm-up. */
  void add(Sample sample, int second) {
    recent.add(new Point(second, sample.operations(), sample.seconds()));
    recent.removeIf(point -> point.second() <= second - 2 * window);
    if (second >= 2 * window) {
      double change =
          rate(point -> point.second() > second - window)
                  / rate(point -> point.second() <= second - window)
              - 1;
      timesLevel = change > -mostFall && change < mostRise ? timesLevel + 1 : 0;
    }
  }

  boolean isSteady() {
    return timesLevel >= timesRunning;
  }

  private double rate(Predicate<Point> inWindow) {
    return recent.stream().filter(inWindow).mapToLong(Point::operations).sum()
        / recent.stream().filter(inWindow).mapToDouble(Point::seconds).sum();
  }
}
