package io.tidefs.internal.bench.history;

import io.tidefs.internal.bench.history.Outcome.Plain;

/**
 * One line of a history. All of its times come from one clock, in any unit.
 *
 * <p>A call precedes those that start after its end, and those of its own caller that start at its
 * end. One whose outcome is unknown precedes nothing.
 */
public record Call(int caller, Operation operation, long start, long end, Outcome outcome) {
  public Call {
    if (end < start) {
      throw new IllegalArgumentException(operation + " ends at " + end + ", before " + start);
    }
  }

  public boolean inDoubt() {
    return outcome == Plain.UNKNOWN;
  }

  @Override
  public String toString() {
    return "caller %d [%d, %d] %s -> %s".formatted(caller, start, end, operation, outcome);
  }
}
