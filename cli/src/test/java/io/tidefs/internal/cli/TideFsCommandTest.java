package io.tidefs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TideFsCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path home;

  @BeforeEach
  void doAsTheLauncher() {
    System.setProperty("tidefs.home", home.toString());
  }

  @AfterEach
  void forgetTheLauncher() {
    System.clearProperty("tidefs.home");
  }

  @Test
  void reportsAClusterThatDoesNotExistWithoutMakingIt() {
    assertThat(run("status", "--json")).isZero();
    assertThat(out.toString().strip())
        .isEqualTo(
            "{\"instances\":[],\"services\":[],\"gateway\":null,\"webhdfs\":null,\"console\":null}");
    assertThat(run("down")).isZero();
    assertThat(out.toString()).contains("No cluster was running in " + home.resolve(".tidefs"));
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void saysInOneLineThatTheClusterIsNotUp() {
    assertThat(run("bench")).isEqualTo(1);
    assertThat(err.toString()).contains("is not up").hasLineCount(1);
    assertThatThrownBy(() -> new FsCommand(cluster(), "-ls", "/").call())
        .hasMessageContaining("is not up");
  }

  @ParameterizedTest
  @CsvSource({
    "up --set tidefs.nonsense=1, tidefs.nonsense",
    "up --set tidefs.nonsense=, tidefs.nonsense",
    "up --set tidefs.openwhisk.url=x, tidefs.openwhisk.url",
    "up --set tidefs.client.http-share=2 --set tidefs.client.call-timeout=1s, http-share is wrong",
    "scale --deployments 0, from 1 to 1024",
    "scale --deployments 2, is not up"
  })
  void namesWhatIsWrongAndChangesNothing(String command, String named) {
    assertThat(run(command.split(" "))).isEqualTo(1);
    assertThat(err.toString()).contains(named).hasLineCount(1);
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void givesTheShellsHelpAndExitCodeWithoutACluster() {
    assertThat(Main.run(new String[] {"fs", "-usage", "ls"}, cluster())).isZero();
    assertThat(Main.run(new String[] {"fs"}, cluster())).isEqualTo(-1);
  }

  @Test
  void showsUsageForAMissingCommand() {
    assertThat(run()).isEqualTo(2);
    assertThat(err.toString()).contains("up", "fs", "classpath", "status", "bench", "down");
  }

  @Test
  void quotesHintsForTheShell() {
    assertThat(UpCommand.quoted("scripts/tidefs")).isEqualTo("scripts/tidefs");
    assertThat(UpCommand.quoted("/it's $x")).isEqualTo("'/it'\\''s $x'");
  }

  private LocalCluster cluster() {
    return new LocalCluster(Map.of("HOME", home.toString()));
  }

  private int run(String... args) {
    return TideFsCommand.commandLine(cluster())
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(args);
  }
}
