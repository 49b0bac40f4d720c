package io.tidefs.internal.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tidefs.internal.bench.BenchFailure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  private static final String HOSTILE = "<script>&\u001b";
  private static final Latency MILLIS = new Latency(2, 1.5, 4, 12.25, 30, 200);
  private static final List<Burst.Second> TIMELINE =
      List.of(
          new Burst.Second(1, 100, 100, MILLIS, 0.9, 1, false),
          new Burst.Second(2, 700, 650, MILLIS, 0.8, 4, true),
          new Burst.Second(5, 0, 0, null, null, 2, false),
          new Burst.Second(6, 0, 0, null, null, 0, false));

  @TempDir Path folder;

  @Test
  void aTableShowsRatioAndSpreadAndKeepsWhatAllRowsShareForANote() {
    Trial trial =
        Trial.of(
            stat(64, null), figures("TideFS", 30_000, true), figures("HDFS", 12_000, false), null);

    assertThat(Tables.text(Results.ofTrials(List.of(trial))))
        .startsWith(
            """
            workload  system   ops/s  vs HDFS  spread  p50 ms  p99 ms  warm-up
            stat      TideFS  30,000    2.50x     10%    1.50   12.25     31 s
            stat      HDFS    12,000              25%    1.50   12.25    31 s*
            Threads: 64. Workers: 1. Files: 3,200.\
            """)
        .contains("* The warm-up hit its cap");
  }

  @Test
  void costBillsEverySecondOfEveryInstanceAndEveryInvocation() {
    Cost cost = Cost.of(TIMELINE, 512, 1000);

    assertThat(cost.instanceSeconds()).isEqualTo(1 + 4 + 3 * 2);
    assertThat(cost.dollars()).isCloseTo(5.5 * 0.0000166667 + 0.0002, within(1e-12));
    assertThat(cost.alwaysOnDollars()).isCloseTo(2 * 6 * 0.0000166667, within(1e-12));
  }

  @Test
  void resultsComeBackFromTheirFile() throws IOException {
    ResultsFile.write(folder.resolve("all.json"), everything());

    assertThat(ResultsFile.read(folder.resolve("all.json"))).isEqualTo(everything());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"trials\": [ | \"trials\": [[ | is not JSON",
        "\"machines\" | \"other\" | $.machines is missing",
        "\"p99\": 12.25 | \"p99\": \"slow\" | $.trials[0].figures.millis.p99 is not a number",
        "\"p99\": 12.25 | \"p99\": 1e999 | $.trials[0].figures.millis.p99 is not a number",
        "\"timeline\": [ | \"timeline\": [null, | $.bursts[0].timeline[0] is not an object",
        "\"threads\": 64 | \"threads\": null | $.trials[0].conditions.threads is missing"
      })
  void aBadFileIsRefusedWithThePlaceOfItsFault(String good, String bad, String complaint)
      throws IOException {
    Path file = folder.resolve("bad.json");
    ResultsFile.write(file, everything());
    Files.writeString(file, Files.readString(file).replace(good, bad));

    assertThatThrownBy(() -> ResultsFile.read(file))
        .isInstanceOf(BenchFailure.class)
        .hasMessageContainingAll("bad.json", complaint);
  }

  @Test
  void thePageHasEveryPartAndStandsAloneAndKeepsTextText() throws IOException {
    assertThat(Page.of(everything()))
        .contains(
            "2.50x",
            "stat at 6,000/s: latency",
            "NameNode instances",
            "one killed",
            "always on, sized for the peak",
            "stat: operations a second, by threads",
            "3.00x (stat)",
            "recursive delete",
            "&lt;script&gt;&amp;")
        .doesNotContain("<script", "src=", "href=", "NaN", "Infinity");
    assertThat(Tables.text(everything())).doesNotContain("\u001b");
  }

  @Test
  void thePlotIsWellFormedXmlWithALineForEachSystem() throws Exception {
    List<List<Burst>> groups = everything().burstsByShape();
    assertThat(groups).hasSize(1);
    byte[] svg = BurstPlot.ofRateAndInstances(groups.get(0)).getBytes(UTF_8);

    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg))
                .getDocumentElement()
                .getTextContent())
        .contains("offered", "<script>&", "HDFS");
  }

  private static Results everything() {
    Figures fast = figures(HOSTILE, 30_000, true);
    Figures hdfs = figures("HDFS", 12_000, true);
    Burst.Shape shape = new Burst.Shape(100, 2, -1, 512, 1);
    Burst.Platform platform = new Burst.Platform(1, 0, 4, 900.0, Cost.of(TIMELINE, 512, 1000));
    return new Results(
        List.of(HOSTILE),
        List.of(
            Trial.of(stat(64, null), fast, hdfs, new Trial.Store(300, 1 << 20)),
            Trial.of(stat(1, null), fast, hdfs, null),
            Trial.of(stat(64, 6000), fast, hdfs, null)),
        List.of(
            new Burst(HOSTILE, shape, 750, 1, HOSTILE, 49, MILLIS, 0.8, platform, TIMELINE),
            new Burst("HDFS", shape, 750, 0, null, 50, MILLIS, null, null, TIMELINE.subList(0, 2))),
        List.of(
            new Ablation(HOSTILE, HOSTILE, stat(64, null), fast, figures(HOSTILE, 10_000, true))),
        List.of(new Subtree(HOSTILE, 1000, 1, 2, 3, 4, 5, MILLIS, MILLIS)));
  }

  private static Conditions stat(int threads, @Nullable Integer rate) {
    return new Conditions("stat", threads, 1, 3200, 0, null, rate);
  }

  private static Figures figures(String system, int rate, boolean steady) {
    List<Figures.Run> runs =
        IntStream.of(rate + 1000, rate, rate - 2000)
            .mapToObj(each -> new Figures.Run(each, 12.25))
            .toList();
    return new Figures(system, rate, 1, rate, MILLIS, runs, 31, steady, null, null, null);
  }
}
