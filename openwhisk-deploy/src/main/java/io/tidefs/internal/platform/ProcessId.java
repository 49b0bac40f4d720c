package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names one Linux process for good, although its pid will be used again.
 *
 * <p>{@link ProcessHandle} is not enough: its start time moves when the clock is set, and it takes
 * a zombie, which a container's first process may never reap, to be alive.
 *
 * @param start the machine's boot, and the tick after it at which the process began
 */
public record ProcessId(long pid, String start) {
  private static final Logger LOG = LoggerFactory.getLogger(ProcessId.class);
  private static final Path BOOT_ID = Path.of("/proc/sys/kernel/random/boot_id");
  private static final Duration POLL = Duration.ofMillis(10);
  private static final Duration KILL_WAIT = Duration.ofSeconds(10);

  // Fields of /proc/PID/stat, counted from the one after the command's name.
  private static final int STATE = 0;
  private static final int THREADS = 17;
  private static final int START_TICK = 19;

  /** The process that has this pid now, unless it has ended. */
  public static Optional<ProcessId> of(long pid) {
    try {
      String[] fields = stat(pid);
      // While a zombie has other threads, it still holds its ports and locks.
      if ("ZX".contains(fields[STATE]) && Integer.parseInt(fields[THREADS]) <= 1) {
        return Optional.empty();
      }
      String boot = Files.readString(BOOT_ID).strip();
      return Optional.of(new ProcessId(pid, boot + "/" + fields[START_TICK]));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  private static String[] stat(long pid) throws IOException {
    String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), ISO_8859_1);
    return stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
  }

  public boolean isAlive() {
    return of(pid).equals(Optional.of(this));
  }

  /** Whether a signal such as SIGSTOP has stopped it. */
  public boolean isFrozen() {
    try {
      return stat(pid)[STATE].equals("T") && isAlive();
    } catch (IOException gone) {
      return false;
    }
  }

  /** Sends SIGCONT if it is frozen. */
  public void thaw() {
    if (isFrozen()) {
      try {
        // Java can send no signals but SIGTERM and SIGKILL.
        new ProcessBuilder("bash", "-p", "-c", "kill -CONT " + pid).start().onExit().join();
      } catch (IOException e) {
        LOG.warn("Cannot continue process {}: {}", pid, e.getMessage());
      }
    }
  }

  /** Sends SIGTERM, and lets a frozen process act on it. Does not wait. */
  public void terminate() {
    handle().ifPresent(ProcessHandle::destroy);
    thaw();
  }

  /**
   * Sends SIGTERM to them all, and SIGKILL to those that outlast the grace.
   *
   * @throws IOException if one outlasts that too
   */
  public static void stopAll(Collection<ProcessId> processes, Duration grace) throws IOException {
    processes.forEach(ProcessId::terminate);
    List<ProcessId> stubborn = aliveAfter(processes, grace);
    stubborn.forEach(process -> process.handle().ifPresent(ProcessHandle::destroyForcibly));
    List<ProcessId> left = aliveAfter(stubborn, KILL_WAIT);
    if (!left.isEmpty()) {
      throw new IOException("Cannot stop process " + left.get(0).pid());
    }
  }

  // The handle is taken before the check, and refuses to signal a later owner of its pid.
  private Optional<ProcessHandle> handle() {
    return ProcessHandle.of(pid).filter(handle -> isAlive());
  }

  private static List<ProcessId> aliveAfter(Collection<ProcessId> processes, Duration wait) {
    long deadline = System.nanoTime() + wait.toNanos();
    while (true) {
      List<ProcessId> alive = processes.stream().filter(ProcessId::isAlive).toList();
      if (alive.isEmpty() || System.nanoTime() - deadline >= 0) {
        return alive;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }
}
