package io.tidefs.internal.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;

/**
 * How to start one service.
 *
 * @param settings the text of its owner-only settings file, if it has one
 * @param basis whatever else the process depends on, and must be restarted for
 */
record Launch(String service, List<String> command, String settings, String basis) {
  /** Equal for two launches exactly if a process of the one will do for the other. */
  String fingerprint() {
    String all = String.join("\0", command) + "\0" + settings + "\0" + basis;
    return UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString();
  }

  /** Leaves the secrets out. */
  @Override
  public String toString() {
    return service;
  }
}
