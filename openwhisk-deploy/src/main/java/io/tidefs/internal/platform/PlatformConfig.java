package io.tidefs.internal.platform;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What a local platform runs, and within which bounds.
 *
 * @param port on loopback, or 0 for any
 * @param auth the one {@code uuid:key} that is accepted
 * @param images the command that stands for each image name
 * @param memoryMb what the memory limits of all instances may add up to
 * @param maxInFlight the most activations that may run or wait; more get a 429
 * @param maxWait how long an activation may wait for a slot
 * @param idle how long an instance lives after its last activation
 * @param stopGrace the time from SIGTERM to SIGKILL
 * @param records the directory of the {@link InstanceRecords}
 * @param logs the directory for the instances' output
 */
public record PlatformConfig(
    int port,
    String auth,
    Map<String, List<String>> images,
    int memoryMb,
    int maxInFlight,
    Duration maxWait,
    Duration idle,
    Duration stopGrace,
    Path records,
    Path logs) {

  /** Leaves the key out. */
  @Override
  public String toString() {
    return "port " + port + ", " + memoryMb + " MB, idle after " + idle.toSeconds() + " s";
  }
}
