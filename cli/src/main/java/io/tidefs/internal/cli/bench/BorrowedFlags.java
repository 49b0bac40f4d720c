package io.tidefs.internal.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.cli.cluster.Installation;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Changes a cluster's flags for a while. It runs {@code up} and {@code scale} as commands in a
 * session of their own, so that Ctrl-C does not stop one halfway, and they work after it too.
 */
final class BorrowedFlags {
  private static final String DEPLOYMENTS = "deployments";
  private static final int COMMAND_MINUTES = 10;

  private final LocalCluster cluster;
  private final Map<String, String> own;
  private Map<String, String> changed = Map.of();
  private boolean scaled;

  BorrowedFlags(LocalCluster cluster) throws IOException {
    this.cluster = cluster;
    this.own = cluster.flags();
  }

  void scale(int deployments) throws IOException {
    scaled = true;
    run(List.of("scale", "--" + DEPLOYMENTS + "=" + deployments));
  }

  /** Takes back the changes before, and makes these. */
  void change(Map<String, String> changes) throws IOException {
    if (changes.equals(changed)) {
      return;
    }
    Map<String, String> flags = new TreeMap<>();
    // An empty value gives a setting its default.
    changed.keySet().forEach(name -> flags.put(name, own.getOrDefault(name, "")));
    flags.putAll(changes);
    // Should `up` fail, any of them may be in force.
    changed = flags;
    run(
        Stream.concat(Stream.of("up"), flags.entrySet().stream().map(BorrowedFlags::argument))
            .toList());
    changed = changes;
  }

  void restore() throws IOException {
    change(Map.of());
    if (scaled) {
      run(List.of("scale", "--" + DEPLOYMENTS + "=" + own.get(DEPLOYMENTS)));
    }
  }

  private static String argument(Map.Entry<String, String> flag) {
    String name = flag.getKey();
    return name.startsWith(LocalCluster.SETTING_PREFIX)
        ? "--set=" + name.substring(LocalCluster.SETTING_PREFIX.length()) + "=" + flag.getValue()
        : "--" + name + "=" + flag.getValue();
  }

  private void run(List<String> arguments) throws IOException {
    Path script = Installation.current().home().resolve("scripts/tidefs");
    Path output = Files.createTempFile(cluster.scratchDirectory(), "command-", ".out");
    ProcessBuilder command =
        new ProcessBuilder("setsid", "-w", script.toString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    command.command().addAll(arguments);
    command.environment().put(LocalCluster.DIRECTORY_VARIABLE, cluster.root().toString());
    command.environment().put("TIDEFS_NO_BUILD", "1");
    try {
      Process process = command.start();
      process.onExit().completeOnTimeout(process, COMMAND_MINUTES, TimeUnit.MINUTES).join();
      if (process.isAlive() || process.exitValue() != 0) {
        process.destroy();
        throw new BenchFailure(
            "`tidefs "
                + String.join(" ", arguments)
                + "` failed:\n"
                + new String(Files.readAllBytes(output), UTF_8).strip());
      }
    } finally {
      Files.delete(output);
    }
  }
}
