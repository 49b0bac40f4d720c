package io.tidefs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TideFsCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path home;

  @Test
  void reportsAClusterThatDoesNotExistWithoutMakingIt() {
    assertThat(run("status", "--json")).isZero();
    assertThat(out.toString().strip())
        .isEqualTo("{\"instances\":[],\"services\":[],\"gateway\":null,\"webhdfs\":null}");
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
