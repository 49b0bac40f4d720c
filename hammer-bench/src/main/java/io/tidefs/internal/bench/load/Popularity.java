package io.tidefs.internal.bench.load;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Draws directories by Zipf's law. Neighbouring ranks lie far apart in the tree. */
final class Popularity {
  private static final double GOLDEN_SECTION = 0.618_033_988_75;

  private final int directories;
  private final long stride;
  // The weights of the ranks, summed up. None are needed for a uniform choice.
  private final double[] sums;

  Popularity(int directories, double skew) {
    this.directories = directories;
    long step = Math.round(directories * GOLDEN_SECTION);
    // Only a stride that shares no factor with the count reaches every directory.
    while (!BigInteger.valueOf(step).gcd(BigInteger.valueOf(directories)).equals(BigInteger.ONE)) {
      step++;
    }
    stride = step;
    sums = new double[skew > 0 ? directories : 0];
    double sum = 0;
    for (int rank = 0; rank < sums.length; rank++) {
      sum += Math.pow(rank + 1, -skew);
      sums[rank] = sum;
    }
  }

  int draw(SplittableRandom random) {
    if (sums.length == 0) {
      return random.nextInt(directories);
    }
    int found = Arrays.binarySearch(sums, random.nextDouble(sums[directories - 1]));
    return ofRank(found >= 0 ? found : -found - 1);
  }

  /** Rank 0 is the hottest. */
  int ofRank(int rank) {
    return (int) (rank * stride % directories);
  }
}
