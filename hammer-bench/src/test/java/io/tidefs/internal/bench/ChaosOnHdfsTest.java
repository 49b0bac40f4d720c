package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tidefs.internal.bench.FlawedFileSystem.Flaw;
import io.tidefs.internal.bench.chaos.ChaosCommand;
import io.tidefs.internal.bench.chaos.HadoopOperations;
import io.tidefs.internal.bench.fork.Scratch;
import io.tidefs.internal.bench.fork.StockHdfs;
import io.tidefs.internal.bench.fork.Target;
import io.tidefs.internal.bench.history.Namespace;
import io.tidefs.internal.bench.history.Operation;
import io.tidefs.internal.bench.history.Operation.Mkdirs;
import io.tidefs.internal.bench.history.Outcome;
import io.tidefs.internal.bench.history.RandomOperations;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The judge on trial: it has to pass stock HDFS, and to catch each lie that is added to it. */
@Timeout(300)
@Tag("slow")
class ChaosOnHdfsTest {
  private static Scratch scratch;
  private static StockHdfs stock;
  private static Target hdfs;
  private static FileSystem fs;

  @TempDir java.nio.file.Path logs;
  private final StringWriter printed = new StringWriter();
  private PretendCluster cluster;

  @BeforeAll
  static void startHdfs(@TempDir java.nio.file.Path folder) throws Exception {
    scratch = Scratch.under(folder);
    stock = new StockHdfs(scratch, line -> {});
    hdfs = stock.start(new Path("/"));
    hdfs.settings().put("fs.permissions.umask-mode", "000");
    fs = hdfs.connect();
  }

  @AfterAll
  static void stopHdfs() throws IOException {
    fs.close();
    stock.close();
    scratch.close();
  }

  @BeforeEach
  void startAfresh() throws IOException {
    for (FileStatus leftover : fs.listStatus(new Path("/"))) {
      fs.delete(leftover.getPath(), true);
    }
    cluster = new PretendCluster(hdfs, logs);
  }

  @Test
  void theModelAnswersAsHdfsDoes() throws Exception {
    // Each of the 8 operations has to meet every outcome that it can have.
    assertThat(compare()).hasSize(22);
  }

  @Test
  void anHonestFileSystemPassesAndNothingIsLeft(@TempDir java.nio.file.Path out) throws Exception {
    java.nio.file.Path file = out.resolve("report.json");

    assertThat(chaos("--seconds", "1", "--json", file.toString())).as("%s", printed).isZero();

    JsonObject report = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    assertThat(report.get("passed").getAsBoolean()).isTrue();
    assertThat(report.get("histories").getAsInt()).isPositive();
    assertThat(report.get("files").getAsInt()).isPositive();
    assertThat(fs.listStatus(new Path("/"))).isEmpty();
    assertThat(logs).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "STALE_STAT, no order explains the calls, the tree says",
    "LOST_MODE, no order explains the calls, the tree says",
    "DOUBLED_DELETE, no order explains the calls, the tree says",
    "WRONG_BYTES, differs from what was written at byte 0, acknowledged"
  })
  void aLieEndsTheRunAndLeavesEvidence(Flaw lie, String verdict, String evidence) throws Exception {
    cluster.flaw = lie;

    assertThat(chaos("--seconds", "120")).isOne();

    assertThat(printed.toString()).contains("FAILED", verdict);
    assertThat(fs.listStatus(new Path("/"))).hasSize(1);
    try (Stream<java.nio.file.Path> journals = Files.list(logs)) {
      assertThat(journals.findAny().orElseThrow()).content().contains(verdict, evidence);
    }
  }

  @Test
  void aFileThatIsLostAfterItWasReadBackIsMissed() {
    cluster.harm =
        () -> {
          while (fs.globStatus(new Path("/*/files-0/1")).length == 0) {
            Thread.sleep(50);
          }
          return fs.delete(fs.globStatus(new Path("/*/files-0/0"))[0].getPath(), false);
        };

    assertThat(chaos("--seconds", "1")).isOne();
    assertThat(printed.toString()).contains("files-0/0 is lost");
  }

  @ParameterizedTest
  @CsvSource({"store, 0, PASSED", "instances, 1, errors reached callers"})
  void anErrorFailsOnlyARunThatStrikesInstancesAlone(String kind, int exitCode, String verdict) {
    cluster.flaw = Flaw.LOST_REPLY;

    assertThat(chaos("--seconds", "1", "--strike", kind)).as("%s", printed).isEqualTo(exitCode);
    assertThat(printed.toString())
        .contains(verdict)
        .containsPattern("Errors that reached callers +[1-9]")
        .containsPattern("Violations +0");
  }

  @ParameterizedTest
  @CsvSource({"0, 0, PASSED", "3, 1, exited with 3: node 2 stays down"})
  void theOperatorsCommandStrikesTheStore(
      int status, int exitCode, String verdict, @TempDir java.nio.file.Path out) {
    java.nio.file.Path trace = out.resolve("struck");
    String command = "touch '" + trace + "'; echo node 2 stays down; exit " + status;

    assertThat(chaos("--seconds", "1", "--strike", "store", "--store-command", command))
        .as("%s", printed)
        .isEqualTo(exitCode);
    assertThat(trace).exists();
    assertThat(printed.toString()).contains(verdict);
  }

  @Test
  void fsckHasTheLastWord() {
    cluster.sound = false;

    assertThat(chaos("--seconds", "1")).isOne();
    assertThat(printed.toString()).contains("fsck did not find the file system sound");
  }

  @Test
  void aKindThatWasAskedForIsNeverLeftOut() {
    assertThat(chaos("--strike", "store,connections")).isOne();
    assertThat(printed.toString()).contains("--strike connections is not possible");
    assertThat(logs).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "--strike, datanode",
    "--seconds, 0",
    "--store-command, ''",
    "--json, /no/such/folder/report.json"
  })
  void aBadFlagIsNamed(String flag, String value) {
    assertThat(chaos(flag, value)).isEqualTo(2);
    assertThat(printed.toString()).startsWith(flag);
  }

  private int chaos(String... flags) {
    List<String> words = new ArrayList<>(List.of("--seed", "1", "--interval", "1"));
    words.addAll(List.of(flags));
    PrintWriter both = new PrintWriter(printed);
    return new CommandLine(new ChaosCommand(() -> cluster))
        .setOut(both)
        .setErr(both)
        .execute(words.toArray(String[]::new));
  }

  /** Returns the pairs of operation and sort of outcome that came up. */
  private static Set<String> compare() throws Exception {
    RandomOperations operations = new RandomOperations("/model", 1);
    fs.mkdirs(new Path("/model"), new FsPermission("755"));
    Namespace model = Namespace.EMPTY.after(new Mkdirs("/model", 0755));
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < 3000; i++) {
      Operation operation = operations.next();
      List<Closeable> opened = new ArrayList<>();
      Outcome outcome = HadoopOperations.perform(fs, operation, opened::add);
      for (Closeable stream : opened) {
        stream.close();
      }
      Namespace.Step step = model.apply(operation);
      assertThat(step.outcome()).as("%s on%n%s", operation, model).isEqualTo(outcome);
      model = step.after();
      seen.add(operation.getClass() + " " + (outcome instanceof Outcome.Plain ? outcome : "data"));
    }
    return seen;
  }
}
