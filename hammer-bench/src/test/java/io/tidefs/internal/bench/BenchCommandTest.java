package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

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
        "--threads 0 | --threads must be from 1 to 1024, not 0",
        "--threads 1025 | --threads must be from 1 to 1024, not 1025",
        "--threads many | '--threads': 'many' is not an int",
        "--seconds 0 | --seconds must be from 1",
        "--max-warmup-seconds -1 | --max-warmup-seconds must be from 0",
        "--workload stat,chmod | delete or all, not 'chmod'",
        "--workload , | --workload takes spotify",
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
    CommandLine subtree =
        new CommandLine(new SubtreeCommand(Configuration::new, () -> scratch))
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err));

    assertThat(
            subtree.execute(
                "--uri=" + target.toUri(), "--conf=" + conf, "--files=1500", "--seconds=1"))
        .as("%s", err)
        .isZero();
    assertThat(out.toString()).containsPattern("rename of 1500 files, median +\\d");
    assertThat(target).isEmptyDirectory();
  }

  @Test
  void measuresAndCleansUp() throws IOException {
    Path json = folder.resolve("out.json");

    assertThat(briefly(QuickLocalFileSystem.class, "--workload=spotify,rename", "--json=" + json))
        .as("%s", err)
        .isZero();

    assertThat(out.toString())
        .containsPattern("(?m)^spotify +file:// +[1-9].*\nrename ")
        .doesNotContain("HDFS");
    assertThat(err.toString()).contains("spotify: measuring");
    assertThat(
            JsonParser.parseString(Files.readString(json))
                .getAsJsonObject()
                .getAsJsonArray("results"))
        .hasSize(2);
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
  void aMissingDirectoryFailsBeforeHdfsIsStarted() {
    assertThat(bench("--uri=" + target.resolve("missing").toUri(), "--against-hdfs")).isOne();

    assertThat(err.toString()).contains("missing does not exist").doesNotContain("NameNode");
    assertThat(target).isEmptyDirectory();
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
            "--seconds=1",
            "--max-warmup-seconds=0");
    return bench(Stream.concat(brief, Stream.of(flags)).toArray(String[]::new));
  }

  private int bench(String... flags) {
    Supplier<Configuration> cluster =
        () -> {
          throw new AssertionError("the cluster is not needed");
        };
    return new CommandLine(new BenchCommand(cluster, () -> scratch))
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(flags);
  }
}
