package io.tidefs.internal.acceptance.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program that has run to its end. */
public record Command(List<String> words, int exitCode, String out, String err) {
  private static final int PATIENCE_MINUTES = 5;

  /** Output goes to files, because a daemon that inherits a pipe would hold it open. */
  public static Command run(ProcessBuilder program) throws IOException {
    Path out = Files.createTempFile("command", ".out");
    Path err = Files.createTempFile("command", ".err");
    Process process = program.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      if (!process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
        throw new AssertionError(program.command() + " did not end:\n" + text(out) + text(err));
      }
      return new Command(program.command(), process.exitValue(), text(out), text(err));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted during " + program.command());
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  public static void signal(String name, Stream<Long> pids) throws IOException {
    List<String> words = new ArrayList<>(List.of("bash", "-c", "kill -s \"$0\" \"$@\"", name));
    pids.map(String::valueOf).forEach(words::add);
    run(new ProcessBuilder(words)).output();
  }

  /** The standard output of a program that has to have succeeded. */
  public String output() {
    assertThat(exitCode).as("the exit code of %s, which printed:%n%s%s", words, out, err).isZero();
    return out;
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
