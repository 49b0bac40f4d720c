package io.tidefs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class LogsCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path root;

  @BeforeEach
  void writeLogs() throws IOException {
    Files.createDirectories(root.resolve("logs/instances"));
    Files.writeString(root.resolve("logs/shim.log"), "one\ntwo\u001b[2J\n");
    Files.writeString(root.resolve("logs/store.log"), "ready\n");
    Files.writeString(root.resolve("logs/instances/ab12.log"), "cold\n");
  }

  @ParameterizedTest
  @CsvSource({
    "shim, one;two?[2J;",
    "shim -n 1, two?[2J;",
    "shim -n 0, ''",
    "ab12, cold;",
    "instances, ab12 | cold;",
    "-n 1, shim | two?[2J;store | ready;ab12 | cold;"
  })
  void printsTheLogsOfAClusterThatIsDown(String arguments, String printed) {
    assertThat(run(arguments)).isZero();
    assertThat(out.toString().replaceAll(" +", " ").replace('\n', ';')).isEqualTo(printed);
  }

  @ParameterizedTest
  @CsvSource({
    "../secrets/x, 1, 'Name audit, instances, services, shim, store'",
    "audit, 1, is not running",
    "-n -1, 2, --lines takes",
    "audit --settings absent, 1, does not exist",
    "audit --settings /dev/null, 1, tidefs.store.url is missing",
    "shim --settings /dev/null, 1, only the logs audit and instances"
  })
  void saysWhatIsWrong(String arguments, int exitCode, String cause) {
    assertThat(run(arguments)).isEqualTo(exitCode);
    assertThat(err.toString()).contains(cause);
  }

  @Test
  void followsInstancesThatStartLater() throws Exception {
    Thread following = new Thread(() -> run("instances -f"));
    following.start();
    awaitOutput("cold");
    Files.writeString(root.resolve("logs/instances/cd34.log"), "new\n");
    awaitOutput("new");
    following.interrupt();
    following.join();

    assertThat(out.toString().replaceAll(" +", " ")).isEqualTo("ab12 | cold\ncd34 | new\n");
  }

  private void awaitOutput(String text) throws InterruptedException {
    while (!out.toString().contains(text + "\n")) {
      Thread.sleep(20);
    }
  }

  private int run(String arguments) {
    return TideFsCommand.commandLine(new LocalCluster(Map.of("TIDEFS_DIR", root.toString())))
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(("logs " + arguments).split(" "));
  }
}
