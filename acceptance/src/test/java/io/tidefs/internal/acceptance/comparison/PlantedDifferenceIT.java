package io.tidefs.internal.acceptance.comparison;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The random run tells stock HDFS from a stock HDFS with one rule changed. */
class PlantedDifferenceIT {
  @ParameterizedTest
  @CsvSource({
    "dfs.namenode.accesstime.precision, 0, expected: .*atime=step",
    "dfs.namenode.fs-limits.max-component-length, 256, expected: .*PathComponentTooLongException"
  })
  void isNoticed(String setting, String value, String report, @TempDir Path directory)
      throws Exception {
    try (StockHdfs reference = new StockHdfs(directory.resolve("reference"), Map.of());
        StockHdfs changed = new StockHdfs(directory.resolve("changed"), Map.of(setting, value))) {
      assertThatThrownBy(
              () ->
                  RandomRun.compare(
                      reference, changed.configuration(), RandomRun.SEED, RandomRun.STEPS))
          .isInstanceOf(AssertionError.class)
          .hasMessageStartingWith("Seed " + RandomRun.SEED + ", step ")
          .hasMessageFindingMatch(report);
    }
  }
}
