package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final Report report =
      new Report(
          new Plan(List.of(Workload.STAT), 64, 10, 60),
          "TideFS",
          List.of(new Result(Workload.STAT, 300_000, 10, 1.5, 12.25, 31, true)),
          List.of(new Result(Workload.STAT, 240_000, 20, 4, 20, 60, false)));

  @Test
  void tableShowsTheRatioAndMarksAWarmUpThatHitItsCap() {
    assertThat(report.table())
        .isEqualTo(
            """
            workload  system   ops/s  p50 ms  p99 ms  warm-up  vs HDFS
            stat      TideFS  30,000    1.50   12.25    31 s     2.50x
            stat      HDFS    12,000    4.00   20.00    60 s*

            Threads: 64. Each measured for 10 s.
            * The warm-up hit its cap before the rate was steady: raise --max-warmup-seconds.
            """);
  }

  @Test
  void jsonHasAnEntryForEachRow() {
    JsonArray results =
        JsonParser.parseString(report.json()).getAsJsonObject().getAsJsonArray("results");

    assertThat(results).hasSize(2);
    assertThat(results.get(0).getAsJsonObject().get("ratioToHdfs").getAsDouble()).isEqualTo(2.5);
    assertThat(results.get(1).getAsJsonObject().get("steady").getAsBoolean()).isFalse();
    assertThat(results.get(1).getAsJsonObject().has("ratioToHdfs")).isFalse();
  }
}
