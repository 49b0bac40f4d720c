package io.tidefs.internal.acceptance.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A program that runs until it is killed. */
final class Server implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 300;

  private final Path log;
  private final Process process;
  private final Thread killAtExit = new Thread(this::kill);

  Server(ProcessBuilder program, Path log) throws IOException {
    this.log = log;
    this.process = program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(killAtExit);
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  void awaitLog(String text) throws IOException, InterruptedException {
    for (int second = 0; !log().contains(text); second++) {
      assertThat(second).as("seconds without \"%s\" in %s", text, log).isLessThan(PATIENCE_SECONDS);
      assertThat(process.waitFor(1, TimeUnit.SECONDS)).as("it has ended: see %s", log).isFalse();
    }
  }

  /** Sends SIGKILL, and waits for the end. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(killAtExit);
    kill();
  }
}
