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

/**
 * Names one Linux process for good, although its pid will be used again.
 *
 * <p>{@link ProcessHandle} is not enough: its start time moves when the clock is set, and it takes
 * a zombie, which a container's first process may never reap, to be alive.
 *
 * @param start the machine's boot, and the tick after it at which the process began
 */
public record ProcessId(long pid, String start) {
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
      String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), ISO_8859_1);
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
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

  public boolean isAlive() {
    return of(pid).equals(Optional.of(this));
  }

  /**
   * Sends SIGTERM to them all, and SIGKILL to those that outlast the grace.
   *
   * @throws IOException if one outlasts that too
   */
  public static void stopAll(Collection<ProcessId> processes, Duration grace) throws IOException {
    processes.forEach(process -> process.handle().ifPresent(ProcessHandle::destroy));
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
