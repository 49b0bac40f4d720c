package io.tidefs.internal.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PopularityTest {
  @Test
  void drawsByZipfsLaw() {
    Popularity popularity = new Popularity(1000, 1);
    SplittableRandom random = new SplittableRandom(1);
    int[] draws = new int[1000];
    for (int i = 0; i < 200_000; i++) {
      draws[popularity.draw(random)]++;
    }

    // The harmonic number of 1,000 is 7.485.
    assertThat(draws[popularity.ofRank(0)]).isBetween(26_000, 27_400);
    assertThat(draws[popularity.ofRank(9)]).isBetween(2500, 2850);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 160, 1000, 100_000})
  void everyDirectoryHasARank(int directories) {
    Popularity popularity = new Popularity(directories, 1);

    assertThat(IntStream.range(0, directories).map(popularity::ofRank).distinct().count())
        .isEqualTo(directories);
  }

  @Test
  void theHottestAreScattered() {
    Popularity popularity = new Popularity(100_000, 1);

    assertThat(IntStream.range(0, 100).map(rank -> popularity.ofRank(rank) / 40).distinct())
        .hasSize(100);
  }
}
