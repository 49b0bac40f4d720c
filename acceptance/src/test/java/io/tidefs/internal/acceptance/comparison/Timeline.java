package io.tidefs.internal.acceptance.comparison;

import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Names a timestamp by the step during which it was taken. The two sides never read the same
 * millisecond, but they have to agree on which step last moved each mtime and atime.
 */
final class Timeline {
  private final NavigableMap<Long, Integer> stepsByStart = new TreeMap<>();

  /** Waits for a millisecond in which no earlier step ran. */
  void begin(int step) {
    long previous = System.currentTimeMillis();
    while (System.currentTimeMillis() == previous) {
      Thread.onSpinWait();
    }
    stepsByStart.put(previous + 1, step);
  }

  /** Times outside the run come from setTimes, and stand as they are. */
  String name(long time) {
    var step = stepsByStart.floorEntry(time);
    return step == null || time > System.currentTimeMillis()
        ? Long.toString(time)
        : "step " + step.getValue();
  }
}
