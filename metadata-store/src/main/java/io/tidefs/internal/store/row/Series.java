package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.wire.Tag;

/** Something that instances count. */
public sealed interface Series {
  enum Outcome {
    OK,
    /** The file system said no, as it does to a missing file or a lack of permission. */
    REFUSED,
    /** TideFS could not answer. */
    FAILED
  }

  /** The ways that a call can take, whose times lie far apart. */
  enum Kind {
    CACHED_READ,
    STORE_READ,
    WRITE
  }

  @Tag(0)
  record Calls(String operation, Outcome outcome) implements Series {}

  /** The calls whose time lay in one bucket of a histogram. */
  @Tag(1)
  record Bucket(Kind kind, int index) implements Series {
    private static final long[] MOST_MICROS = {
      5,
      10,
      25,
      50,
      100,
      250,
      500,
      1_000,
      2_500,
      5_000,
      10_000,
      25_000,
      50_000,
      100_000,
      250_000,
      500_000,
      1_000_000,
      2_500_000,
      5_000_000,
      10_000_000
    };

    /** How many there are. The last has no upper bound. */
    public static final int COUNT = MOST_MICROS.length + 1;

    public static int indexOf(long nanos) {
      int index = 0;
      while (index < MOST_MICROS.length && nanos > MOST_MICROS[index] * 1000) {
        index++;
      }
      return index;
    }

    public static double mostSeconds(int index) {
      return index < MOST_MICROS.length ? MOST_MICROS[index] / 1e6 : Double.POSITIVE_INFINITY;
    }
  }

  /** The sum of the calls' times. */
  @Tag(2)
  record Micros(Kind kind) implements Series {}

  @Tag(3)
  record InstanceStarts() implements Series {}

  @Tag(4)
  record DroppedAuditLines() implements Series {}
}
