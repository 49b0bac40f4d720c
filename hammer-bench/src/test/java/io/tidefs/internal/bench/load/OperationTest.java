package io.tidefs.internal.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperationTest {
  @ParameterizedTest
  @CsvSource({
    "OPEN, 69.22",
    "STAT, 17",
    "LIST, 9.01",
    "CREATE, 2.7",
    "RENAME, 1.3",
    "DELETE, 0.75",
    "MKDIRS, 0.02"
  })
  void isDrawnWithItsShareOfTheSpotifyMix(Operation operation, double percent) {
    SplittableRandom random = new SplittableRandom(7);
    int draws = 2_000_000;
    long drawn =
        IntStream.range(0, draws)
            .filter(i -> Operation.drawFromSpotifyMix(random) == operation)
            .count();

    double expected = draws * percent / 100;
    double deviation = Math.sqrt(expected * (1 - percent / 100));
    assertThat((double) drawn).isBetween(expected - 4 * deviation, expected + 4 * deviation);
  }
}
