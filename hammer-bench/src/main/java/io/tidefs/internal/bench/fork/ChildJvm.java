package io.tidefs.internal.bench.fork;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.bench.BenchFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A JVM forked from this one's class path. It is asked on standard input, where no secret shows in
 * {@code ps}, and ends when that pipe closes, so it does not outlive even a killed parent.
 */
final class ChildJvm implements AutoCloseable {
  // Longer than a workspace waits for its removal.
  private static final Duration EXIT_WAIT = Duration.ofMinutes(6);
  private static final int LOG_TAIL_BYTES = 2000;

  private final String name;
  private final Process process;
  private final Path log;
  private final Consumer<String> progress;

  private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
  private volatile CompletableFuture<String> answer = new CompletableFuture<>();
  private volatile @Nullable BenchFailure failure;
  private volatile boolean closing;

  private ChildJvm(String name, Process process, Path log, Consumer<String> progress) {
    this.name = name;
    this.process = process;
    this.log = log;
    this.progress = text -> progress.accept(name + ": " + text);
  }

  static ChildJvm start(
      String name, Class<?> main, List<String> options, Scratch scratch, Consumer<String> progress)
      throws IOException {
    Path log = Files.createTempFile(scratch.path(), "jvm-", ".log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(
        List.of(
            "-Djava.io.tmpdir=" + scratch.path(),
            // Warnings only, whichever logger is on the class path.
            "-Dlog4j.configuration=io/tidefs/internal/bench/child-log4j.properties",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()));
    Process process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    ChildJvm child = new ChildJvm(name, process, log, progress);
    Thread thread = new Thread(child::listen, "bench-child-" + process.pid());
    thread.setDaemon(true);
    thread.start();
    return child;
  }

  /** Await the answer before asking again. */
  void ask(Object question) {
    answer = new CompletableFuture<>();
    BenchFailure earlier = failure;
    if (earlier != null) {
      answer.completeExceptionally(earlier);
      return;
    }
    try {
      process.getOutputStream().write((Message.JSON.toJson(question) + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      // It has died already, and its log will say why.
      progress.accept("does not listen: " + e.getMessage());
    }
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

  private void listen() {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        receive(line);
      }
      int status = process.onExit().join().exitValue();
      if (!closing) {
        fail("its JVM ended with status " + status + ". Its log ends:\n" + logTail());
      }
    } catch (IOException | RuntimeException e) {
      fail(e.toString());
    } finally {
      drained.complete(true);
    }
  }

  /** Passes over lines that are no message: the JVM and libraries print here too. */
  private void receive(String line) {
    Message.PROGRESS.bodyOf(line).map(ChildJvm::text).ifPresent(progress);
    Message.ANSWER.bodyOf(line).ifPresent(json -> answer.complete(json));
    Message.FAILURE.bodyOf(line).map(ChildJvm::text).ifPresent(this::fail);
  }

  private void fail(String why) {
    boolean unheard = closing;
    BenchFailure first = Objects.requireNonNullElse(failure, new BenchFailure(why));
    failure = first;
    answer.completeExceptionally(first);
    if (unheard) {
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
