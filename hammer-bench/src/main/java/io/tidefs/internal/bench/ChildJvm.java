package io.tidefs.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A JVM forked from this one's class path. It gets its job on standard input, where no secret shows
 * in {@code ps}, and ends when that pipe closes, so it does not outlive even a killed parent.
 */
final class ChildJvm implements AutoCloseable {
  private static final Duration EXIT_WAIT = Duration.ofSeconds(60);
  private static final int LOG_TAIL_BYTES = 2000;

  private final String name;
  private final Process process;
  private final Path log;
  private final Consumer<String> progress;
  private final CompletableFuture<String> answer = new CompletableFuture<>();
  private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
  private volatile boolean closing;

  private ChildJvm(String name, Process process, Path log, Consumer<String> progress) {
    this.name = name;
    this.process = process;
    this.log = log;
    this.progress = text -> progress.accept(name + ": " + text);
  }

  static ChildJvm start(
      String name, Class<?> main, Object job, Scratch scratch, Consumer<String> progress)
      throws IOException {
    Path log = Files.createTempFile(scratch.path(), "jvm-", ".log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + scratch.path(),
                // Warnings only, whichever logger is on the class path.
                "-Dlog4j.configuration=io/tidefs/internal/bench/child-log4j.properties",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName())
            .redirectError(log.toFile())
            .start();
    ChildJvm child = new ChildJvm(name, process, log, progress);
    Thread thread = new Thread(() -> child.converse(job), "bench-child-" + process.pid());
    thread.setDaemon(true);
    thread.start();
    return child;
  }

  <T> T awaitAnswer(Class<T> type) throws InterruptedException {
    try {
      return Message.JSON.fromJson(answer.get(), type);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new BenchFailure(name + ": " + BenchFailure.describe(cause), cause);
    }
  }

  /** Hangs up and gives the child time to clean up. An interrupt does not cut that short. */
  @Override
  public void close() {
    closing = true;
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      process.destroy();
    }
    if (!drained.completeOnTimeout(false, EXIT_WAIT.toSeconds(), TimeUnit.SECONDS).join()) {
      progress.accept("killed, since it did not stop in " + EXIT_WAIT.toSeconds() + " s");
    }
    process.destroyForcibly().onExit().join();
  }

  private void converse(Object job) {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      send(job);
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        receive(line);
      }
      int status = process.onExit().join().exitValue();
      fail("its JVM ended with status " + status + ". Its log ends:\n" + logTail());
    } catch (IOException | RuntimeException e) {
      answer.completeExceptionally(e);
    } finally {
      drained.complete(true);
    }
  }

  private void send(Object job) {
    try {
      process.getOutputStream().write((Message.JSON.toJson(job) + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      // It has died already, and its log will say why.
      progress.accept("did not take its job: " + e.getMessage());
    }
  }

  /** Passes over lines that are no message: the JVM and libraries print here too. */
  private void receive(String line) {
    Message.PROGRESS.bodyOf(line).map(ChildJvm::text).ifPresent(progress);
    Message.ANSWER.bodyOf(line).ifPresent(answer::complete);
    Message.FAILURE.bodyOf(line).map(ChildJvm::text).ifPresent(this::fail);
  }

  private void fail(String why) {
    boolean unheard = closing;
    if (answer.completeExceptionally(new BenchFailure(why)) && unheard) {
      // Nobody waits for the answer any more, but this may tell of a directory left behind.
      progress.accept(why);
    }
  }

  private static String text(String json) {
    return Message.JSON.fromJson(json, String.class);
  }

  private String logTail() throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - LOG_TAIL_BYTES));
      return new String(in.readNBytes(LOG_TAIL_BYTES), UTF_8).strip();
    }
  }
}
