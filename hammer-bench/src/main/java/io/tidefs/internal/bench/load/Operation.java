package io.tidefs.internal.bench.load;

import java.util.List;
import java.util.SplittableRandom;

/** One call on a file system, with its share of the Spotify mix. */
enum Operation {
  OPEN(6922),
  STAT(1700),
  LIST(901),
  CREATE(270),
  RENAME(130),
  DELETE(75),
  MKDIRS(2);

  private static final List<Operation> ALL = List.of(values());
  private static final int WHOLE = 10_000;

  private final int basisPoints;

  Operation(int basisPoints) {
    this.basisPoints = basisPoints;
  }

  static Operation drawFromSpotifyMix(SplittableRandom random) {
    int rest = random.nextInt(WHOLE);
    for (Operation operation : ALL) {
      rest -= operation.basisPoints;
      if (rest < 0) {
        return operation;
      }
    }
    throw new AssertionError("the shares do not add up");
  }
}
