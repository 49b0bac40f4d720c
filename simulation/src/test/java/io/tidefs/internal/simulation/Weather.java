package io.tidefs.internal.simulation;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Every chance in one run. Each seed draws its own climate first, since a mix of all faults at one
 * rate would hide the bugs that need one of them to be common and the others rare.
 */
final class Weather {
  static final long MICRO = 1_000;
  static final long MILLI = 1_000_000;
  static final long SECOND = 1_000_000_000;

  private final RandomGenerator random;
  private final double delays;
  private final double losses;
  private final double duplicates;
  private final long longestDelay;
  private boolean stormy;

  Weather(RandomGenerator random) {
    this.random = random;
    this.delays = oneOf(0.0, 0.03, 0.1, 0.25);
    this.losses = oneOf(0.0, 0.0, 0.003, 0.02);
    this.duplicates = oneOf(0.0, 0.05, 0.3);
    this.longestDelay = oneOf(20 * MILLI, 200 * MILLI, 2 * SECOND);
  }

  RandomGenerator random() {
    return random;
  }

  /** Outside a storm, messages are quick and arrive exactly once. */
  void setStormy(boolean stormy) {
    this.stormy = stormy;
  }

  /** How long a message takes, or a thread waits for a core. */
  long delay() {
    return stormy && chance(delays) ? between(MILLI, longestDelay) : random.nextLong(200 * MICRO);
  }

  boolean loses() {
    return stormy && chance(losses);
  }

  boolean duplicates() {
    return stormy && chance(duplicates);
  }

  boolean stallsACommit() {
    return stormy && chance(0.02);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** A time for which each order of magnitude is as likely as any other. */
  long between(long least, long most) {
    return (long) (least * StrictMath.pow((double) most / least, random.nextDouble()));
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return oneOf(List.of(choices));
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
