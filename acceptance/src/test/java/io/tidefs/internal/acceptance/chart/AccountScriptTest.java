package io.tidefs.internal.acceptance.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Container;
import io.tidefs.internal.acceptance.cluster.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The deploy job's first container, with a program in place of {@code mysql}. */
class AccountScriptTest {
  @TempDir Path directory;

  @Test
  void sendsThePasswordAsOneLiteralAndNotAsAnArgument() throws IOException {
    run("echo \"$@\" >arguments; cat >statements", "it's \\ $(x) %s").output();

    assertThat(Files.readString(directory.resolve("statements")))
        .startsWith("SET SESSION sql_mode='NO_BACKSLASH_ESCAPES';")
        .contains("'tidefs'@'%' IDENTIFIED BY 'it''s \\ $(x) %s' ");
    assertThat(Files.readString(directory.resolve("arguments"))).doesNotContain("it'");
  }

  @Test
  void givesUpWhenItsTimeIsOver() throws IOException {
    Command failed = run("exit 1", "p");

    assertThat(failed.exitCode()).isEqualTo(1);
    assertThat(failed.err()).contains("Gave up on 127.0.0.1");
  }

  private Command run(String mysql, String password) throws IOException {
    Container account =
        Chart.copyTo(directory)
            .render(Chart.KEYS)
            .pods()
            .get("deploy")
            .getSpec()
            .getInitContainers()
            .get(0);
    Files.writeString(directory.resolve("mysql"), "#!/bin/sh\n" + mysql + "\n")
        .toFile()
        .setExecutable(true);
    ProcessBuilder script =
        new ProcessBuilder(account.getCommand().stream().map(w -> w.replace("$$", "$")).toList());
    script
        .environment()
        .putAll(
            Map.of(
                "PATH", directory + ":" + System.getenv("PATH"),
                "STORE_HOST", "127.0.0.1",
                "STORE_USER", "tidefs",
                "STORE_PASSWORD", password,
                "WAIT_SECONDS", "0"));
    return Command.run(script.directory(directory.toFile()));
  }
}
