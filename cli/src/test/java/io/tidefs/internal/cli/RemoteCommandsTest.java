package io.tidefs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that take a settings file, when it or their flags are wrong. */
class RemoteCommandsTest {
  @ParameterizedTest
  @CsvSource({
    "serve shim, 2, --settings",
    "serve namenode --settings EMPTY, 2, 'gateway, shim'",
    "serve datanode --settings ABSENT, 1, does not exist",
    "serve zookeeper --settings EMPTY, 1, dataDir is missing",
    "deploy --settings ABSENT, 1, does not exist",
    "deploy --settings EMPTY, 1, tidefs.store.url is missing",
    "fsck --settings ABSENT, 1, does not exist",
    "fsck --settings EMPTY, 1, tidefs.store.url is missing"
  })
  void namesTheCauseWithoutAStackTrace(
      String command, int exitCode, String named, @TempDir Path home) throws IOException {
    Files.createFile(home.resolve("EMPTY"));
    String[] args =
        Stream.of(command.split(" "))
            .map(word -> word.matches("[A-Z]+") ? home.resolve(word).toString() : word)
            .toArray(String[]::new);
    StringWriter err = new StringWriter();

    assertThat(
            TideFsCommand.commandLine(new LocalCluster(Map.of("HOME", home.toString())))
                .setOut(new PrintWriter(new StringWriter()))
                .setErr(new PrintWriter(err, true))
                .execute(args))
        .isEqualTo(exitCode);
    assertThat(err.toString()).contains(named).doesNotContain("\tat ");
  }
}
