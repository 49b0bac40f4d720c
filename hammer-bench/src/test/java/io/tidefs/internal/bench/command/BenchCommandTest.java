package io.tidefs.internal.bench.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.bench.QuickLocalFileSystem;
import io.tidefs.internal.bench.load.Schedule;
import io.tidefs.internal.bench.report.Burst;
import io.tidefs.internal.bench.report.Conditions;
import io.tidefs.internal.bench.report.ResultsFile;
import io.tidefs.internal.bench.report.Trial;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path folder;
  @TempDir Path target;
  @TempDir Path scratch;

  /** Made by name in the forked JVM. */
  static final class RefusingFileSystem extends QuickLocalFileSystem {
    RefusingFileSystem() throws IOException {}

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to) {
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--threads 0 | --threads must be from 1 to 4096, not 0",
        "--threads 1,4097 | --threads must be from 1 to 4096, not 4097",
        "--threads many | 'many' is not an int",
        "--seconds 0 | --seconds must be from 1",
        "--max-warmup-seconds -1 | --max-warmup-seconds must be from 0",
        "--workload stat,chmod | write or all, not 'chmod'",
        "--workload , | --workload takes spotify",
        "--workload stat@0 | The threads of stat must be from 1",
        "--repeat 0 | --repeat must be from 1",
        "--skew NaN | --skew must be from 0 to 4",
        "--files 30 | --files must be a multiple of 20",
        "--workers 0 | --workers must be from 1",
        "--rate 0 | --rate must be from 1",
        "--rate 5 --rate-percent 5 | not both",
        "--rate 5 --workload stat,delete | delete stops to make more files",
        "--uri file:///unused --deployments 2 | --deployments: only for the local cluster",
        "burst --uri file:///unused --kill-every 30 | --kill-every: only for the local cluster",
        "burst --base-rate 0 | --base-rate must be from 1",
        "ablate --idea cache,luck | --idea takes some of",
        "report | Missing required parameter",
        "report a.json --svg . | --svg: cannot write",
        "--html . | --html: cannot write",
        "--uri some/folder | --uri must look like",
        "--uri localhost:8020 | --uri must look like",
        "--json no/such/folder/out.json | --json: cannot write",
        "--json . | --json: cannot write",
        "--uri file:///unused --conf no-such.xml | --conf: cannot read no-such.xml"
      },
      quoteCharacter = '"')
  void refusesBadFlags(String flags, String complaint) {
    assertThat(bench(flags.split(" "))).isEqualTo(2);
    assertThat(err.toString()).contains(complaint);
  }

  @Test
  void refusesAConfFileThatIsNotXml() throws IOException {
    Path conf = Files.writeString(folder.resolve("site.xml"), "a=b");

    assertThat(bench("--uri=" + target.toUri(), "--conf=" + conf)).isEqualTo(2);
    assertThat(err.toString()).contains("is not Hadoop XML");
  }

  @Test
  void timesASubtreeAndCleansUp() throws IOException {
    Path conf = siteFile(QuickLocalFileSystem.class);

    assertThat(
            bench(
                "subtree",
                "--uri=" + target.toUri(),
                "--conf=" + conf,
                "--files=1500",
                "--seconds=1"))
        .as("%s", err)
        .isZero();

    assertThat(out.toString())
        .contains("1,500 files")
        .containsPattern("rename of all, median +\\d");
    assertThat(target).isEmptyDirectory();
  }

  @Test
  void measuresAndCleansUp() throws IOException {
    Path json = folder.resolve("out.json");

    assertThat(
            briefly(
                QuickLocalFileSystem.class,
                "--workload=spotify,rename@1",
                "--workers=2",
                "--rate-percent=10",
                "--json=" + json))
        .as("%s", err)
        .isZero();

    assertThat(out.toString())
        .containsPattern("(?m)^spotify +file:// +[1-9].*\nrename ")
        .doesNotContain("HDFS");
    assertThat(err.toString()).contains("spotify: measuring");
    List<Trial> trials = ResultsFile.read(json).trials();
    int tenth = (int) Math.ceil(trials.get(0).figures().opsPerSecond() / 10);
    assertThat(trials)
        .extracting(Trial::conditions)
        .containsExactly(
            new Conditions("spotify", 2, 2, 100, 0, null, null),
            new Conditions("spotify", 2, 2, 100, 0, null, tenth),
            new Conditions("rename", 1, 1, 100, 0, null, null));
    assertThat(target).isEmptyDirectory();
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void aWrongAnswerFailsTheRunAndCleansUp() throws IOException {
    assertThat(briefly(RefusingFileSystem.class, "--workload=rename")).isOne();

    assertThat(err.toString())
        .containsPattern("bench: file://: wrong answer to rename .*: it returned false");
    assertThat(out.toString()).isEmpty();
    assertThat(target).isEmptyDirectory();
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void aFailureKeepsTheTrialsBeforeIt() throws IOException {
    assertThat(briefly(RefusingFileSystem.class, "--workload=stat,rename")).isOne();

    assertThat(out.toString()).contains("stat").doesNotContain("rename");
  }

  @Test
  void aMissingDirectoryFailsBeforeHdfsIsStarted() {
    assertThat(bench("--uri=" + target.resolve("missing").toUri(), "--against-hdfs")).isOne();

    assertThat(err.toString()).contains("missing does not exist").doesNotContain("NameNode");
    assertThat(target).isEmptyDirectory();
  }

  @Test
  void sweepsSizesAndDeploymentsAndGivesTheClusterBack() throws IOException {
    PretendHost host = host(QuickLocalFileSystem.class);
    Path json = folder.resolve("out.json");

    assertThat(
            bench(
                host,
                "--workload=stat",
                "--threads=1",
                "--files=4000,20",
                "--deployments=2",
                "--seconds=1",
                "--max-warmup-seconds=0",
                "--json=" + json))
        .as("%s", err)
        .isZero();

    assertThat(host.events).containsExactly("scale 2", "scale 2", "restore");
    List<Trial> trials = ResultsFile.read(json).trials();
    assertThat(trials).extracting(trial -> trial.conditions().files()).containsExactly(20, 4000);
    assertThat(trials.get(1).store()).isEqualTo(new Trial.Store(250, 5));
    assertThat(trials.get(1).figures().peakResidentBytes()).isEqualTo(300L << 20);
  }

  @Test
  void aBurstyRunKillsAndWaitsForZeroAndGoesIntoAReport() throws IOException {
    Path json = folder.resolve("out.json");
    Path svg = folder.resolve("out.svg");
    Path html = folder.resolve("out.html");

    assertThat(
            bench(
                host(QuickLocalFileSystem.class),
                "burst",
                "--base-rate=50",
                "--seconds=2",
                "--warmup-seconds=0",
                "--threads=3",
                "--files=100",
                "--workers=2",
                "--kill-every=1",
                "--await-idle=60",
                "--json=" + json))
        .as("%s", err)
        .isZero();
    assertThat(bench("report", json.toString(), "--svg=" + svg, "--html=" + html)).isZero();

    Burst burst = ResultsFile.read(json).bursts().get(0);
    assertThat(burst.completed())
        .isEqualTo(Schedule.bursty(50, 0, 2, 15, BurstCommand.DEFAULT_SEED).operations());
    assertThat(burst.unfinished()).isZero();
    assertThat(Files.readString(html)).contains(Files.readString(svg), "from zero instances");
    assertThat(target).isEmptyDirectory();
  }

  @Test
  void theDefaultSeedReachesSevenTimesTheBaseRateInTheFirstMinute() {
    assertThat(Schedule.bursty(100, 0, 300, 15, BurstCommand.DEFAULT_SEED).rateIn(60))
        .isEqualTo(700);
  }

  @Test
  void anAblationTurnsOneIdeaOffAtATimeAndGivesTheClusterBackEvenAfterAFailure() {
    PretendHost host = host(RefusingFileSystem.class);

    // The mix of the second idea renames, and the first does not.
    assertThat(
            bench(
                host,
                "ablate",
                "--idea=merging,scaling",
                "--seconds=1",
                "--warmup-seconds=0",
                "--files=100"))
        .isOne();

    assertThat(err.toString()).contains("merging off: measuring", "wrong answer to rename");
    assertThat(host.events)
        .containsExactly(
            "configure {}",
            "stop",
            "configure {set.tidefs.store.max-batch=1}",
            "stop",
            "configure {}",
            "stop",
            "restore");
  }

  @Test
  void aReportRefusesAFileThatHoldsNoResults() throws IOException {
    Path json = Files.writeString(folder.resolve("other.json"), "[]");

    assertThat(bench("report", json.toString())).isOne();
    assertThat(err.toString())
        .contains("other.json is not what `bench --json` writes")
        .hasLineCount(1);
  }

  private PretendHost host(Class<? extends FileSystem> fileSystem) {
    Configuration client = new Configuration();
    client.set("fs.file.impl", fileSystem.getName());
    FileSystem.setDefaultUri(client, target.toUri());
    return new PretendHost(client, scratch);
  }

  private Path siteFile(Class<? extends FileSystem> fileSystem) throws IOException {
    Configuration settings = new Configuration(false);
    settings.set("fs.file.impl", fileSystem.getName());
    Path conf = folder.resolve("site.xml");
    try (OutputStream xml = Files.newOutputStream(conf)) {
      settings.writeXml(xml);
    }
    return conf;
  }

  private int briefly(Class<? extends FileSystem> fileSystem, String... flags) throws IOException {
    Path conf = siteFile(fileSystem);
    Stream<String> brief =
        Stream.of(
            "--uri=" + target.toUri(),
            "--conf=" + conf,
            "--threads=2",
            "--files=100",
            "--seconds=1",
            "--max-warmup-seconds=0");
    return bench(Stream.concat(brief, Stream.of(flags)).toArray(String[]::new));
  }

  private int bench(String... flags) {
    PretendHost host = host(RefusingFileSystem.class);
    int status = bench(host, flags);
    assertThat(host.events).as("what was done to the cluster").isEmpty();
    return status;
  }

  private int bench(Host host, String... flags) {
    return BenchCommand.on(host)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(flags);
  }
}
