package io.tidefs.internal.cli.chaos;

import io.tidefs.internal.platform.ProcessId;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;

/** Kills and freezes one process, and never a later owner of its pid. */
public final class Signals {
  /**
   * Stops a process until the script's input ends. That also happens when this JVM is killed, so
   * nothing stays frozen. The working directory is empty once the process has ended.
   */
  private static final String FREEZER =
      """
      trap '' HUP INT QUIT TERM PIPE
      cd "/proc/$1" && echo found && read -r && kill -STOP "$1" || exit
      echo stopped
      read -r
      [[ ! -e stat ]] || kill -CONT "$1"
      """;

  private Signals() {}

  public static boolean kill(ProcessId process) {
    // The handle is taken before the check, and refuses to signal another process.
    return ProcessHandle.of(process.pid())
        .filter(handle -> process.isAlive())
        .map(ProcessHandle::destroyForcibly)
        .orElse(false);
  }

  static boolean freeze(ProcessId process, Duration time) throws IOException, InterruptedException {
    // In a session of its own, which a signal to this command's process group does not reach.
    Process freezer =
        new ProcessBuilder(
                "setsid",
                "-w",
                "bash",
                "-p",
                "-c",
                FREEZER,
                "freezer",
                Long.toString(process.pid()))
            .redirectError(Redirect.DISCARD)
            .start();
    try (BufferedReader said = freezer.inputReader();
        OutputStream hold = freezer.getOutputStream()) {
      if (said.readLine() == null || !process.isAlive()) {
        return false;
      }
      hold.write('\n');
      hold.flush();
      if (said.readLine() == null) {
        return false;
      }
      Thread.sleep(time.toMillis());
      return true;
    } finally {
      freezer.onExit().join();
    }
  }
}
