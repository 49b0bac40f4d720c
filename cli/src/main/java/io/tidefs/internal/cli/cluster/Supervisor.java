package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Watches the processes that one {@code up} starts, and takes them back unless it succeeds. */
final class Supervisor implements AutoCloseable {
  private static final long POLL_MILLIS = 50;
  private static final Duration SET_UP_LIMIT = Duration.ofMinutes(2);

  private final ClusterDirectory directory;
  private final Services services;
  private final Map<String, Process> started = new LinkedHashMap<>();
  private final Map<String, ProcessId> found = new LinkedHashMap<>();
  private boolean finished;

  /**
   * Something to wait for.
   *
   * @param failure the start of the message if it does not happen
   * @param log where to look then
   */
  record Goal(String failure, @Nullable Path log, Duration limit) {
    ClusterException missed(String reason, @Nullable Throwable cause) {
      return Supervisor.failure(failure + ": " + reason, log, cause);
    }
  }

  /** A service that was found running has died, so the plan that counted on it is void. */
  static final class ServiceLost extends RuntimeException {
    private static final long serialVersionUID = 1;

    ServiceLost(String service) {
      super("The " + service + " has died");
    }
  }

  Supervisor(ClusterDirectory directory, Services services) {
    this.directory = directory;
    this.services = services;
    Runtime.getRuntime().addShutdownHook(new Thread(this::abandon, "tidefs-interrupted"));
  }

  synchronized void start(Launch launch) throws IOException {
    if (finished) {
      throw new ClusterException("Interrupted.");
    }
    started.put(launch.service(), services.start(launch));
  }

  /** Watches a service that was running already, but never stops it. */
  synchronized void relyOn(String service, ProcessId process) {
    found.put(service, process);
  }

  synchronized boolean hasStarted(String service) {
    return started.containsKey(service);
  }

  /**
   * Repeats a check until it returns true. An exception from it ends the wait, as does the death of
   * any watched service, even while the check is blocked.
   */
  void await(Goal goal, Callable<Boolean> check) {
    FutureTask<Boolean> task = new FutureTask<>(() -> repeat(check));
    Threads.named("check").newThread(task).start();
    long deadline = System.nanoTime() + goal.limit().toNanos();
    try {
      while (!isDone(task, goal)) {
        requireAllAlive();
        if (System.nanoTime() - deadline > 0) {
          throw goal.missed("gave up after " + goal.limit().toSeconds() + " s", null);
        }
      }
    } finally {
      task.cancel(true);
    }
  }

  private static boolean repeat(Callable<Boolean> check) throws Exception {
    while (!check.call()) {
      Thread.sleep(POLL_MILLIS);
    }
    return true;
  }

  private boolean isDone(FutureTask<Boolean> task, Goal goal) {
    try {
      return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException notYet) {
      return false;
    } catch (ExecutionException e) {
      requireAllAlive();
      Throwable cause = e.getCause() != null ? e.getCause() : e;
      String reason = cause.getMessage() != null ? cause.getMessage() : cause.toString();
      throw goal.missed(reason.lines().findFirst().orElse(""), cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw goal.missed("interrupted", e);
    }
  }

  private synchronized void requireAllAlive() {
    if (finished) {
      throw new ClusterException("Interrupted.");
    }
    started.forEach(
        (service, process) -> {
          if (!process.isAlive()) {
            throw exited(service, process, directory.log(service));
          }
        });
    found.forEach(
        (service, process) -> {
          if (!process.isAlive()) {
            throw new ServiceLost(service);
          }
        });
  }

  /** Waits for a service's one-time set-up. */
  static void awaitSetUp(String service, Process process, Path log) {
    process.onExit().completeOnTimeout(process, SET_UP_LIMIT.toSeconds(), TimeUnit.SECONDS).join();
    if (process.isAlive()) {
      process.destroyForcibly();
      throw failure("The " + service + " did not finish its set-up in time", log, null);
    }
    if (process.exitValue() != 0) {
      throw exited(service, process, log);
    }
  }

  private static ClusterException exited(String service, Process process, Path log) {
    return failure(
        "The " + service + " did not start: it exited with code " + process.exitValue(), log, null);
  }

  private static ClusterException failure(
      String what, @Nullable Path log, @Nullable Throwable cause) {
    String sentence = what.endsWith(".") ? what : what + ".";
    return new ClusterException(log == null ? sentence : sentence + " See " + log, cause);
  }

  /** Lets the started services live on. */
  synchronized void commit() {
    requireAllAlive();
    finished = true;
  }

  @Override
  public synchronized void close() throws IOException {
    if (!finished) {
      finished = true;
      if (!started.isEmpty()) {
        services.stop(started.keySet());
      }
    }
  }

  private void abandon() {
    try {
      close();
    } catch (IOException e) {
      System.err.println("tidefs: " + e.getMessage());
    }
  }
}
