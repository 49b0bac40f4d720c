package io.tidefs.internal.cli.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tidefs.internal.platform.InstanceRecords;
import io.tidefs.internal.platform.LogFiles;
import io.tidefs.internal.platform.ProcessId;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A cluster's background processes, known by their pid files. */
final class Services {
  static final String STORE = "store";
  static final String ZOOKEEPER = "zookeeper";
  static final String PLATFORM = "platform";
  static final String SHIM = "shim";
  static final Duration INSTANCE_GRACE = Duration.ofSeconds(5);

  // Instances need these in order to leave their group and finish their writes.
  private static final Set<String> STOPPED_LAST = Set.of(STORE, ZOOKEEPER);
  private static final Duration GRACE = Duration.ofSeconds(15);
  private static final Duration STORE_GRACE = Duration.ofSeconds(60);
  private static final String PID_SUFFIX = ".pid";

  private final ClusterDirectory directory;

  /** A live process, and the fingerprint of the launch that made it. */
  record Running(ProcessId process, String fingerprint) {}

  Services(ClusterDirectory directory) {
    this.directory = directory;
  }

  static String dataNode(int index) {
    return "datanode-" + index;
  }

  InstanceRecords instances() {
    return new InstanceRecords(directory.instanceRecords());
  }

  /**
   * The services by name. A pid file that is damaged, or names another process, counts for nothing.
   */
  Map<String, Running> running() throws IOException {
    Map<String, Running> running = new TreeMap<>();
    if (Files.isDirectory(directory.run())) {
      try (DirectoryStream<Path> files =
          Files.newDirectoryStream(directory.run(), "*" + PID_SUFFIX)) {
        for (Path file : files) {
          String name = file.getFileName().toString();
          String service = name.substring(0, name.length() - PID_SUFFIX.length());
          read(file).ifPresent(found -> running.put(service, found));
        }
      }
    }
    return running;
  }

  private Optional<Running> read(Path pidFile) throws IOException {
    List<String> lines;
    try {
      lines = Files.readAllLines(pidFile, ISO_8859_1);
    } catch (NoSuchFileException justStopped) {
      return Optional.empty();
    }
    if (lines.size() != 4
        || !lines.get(0).matches("\\d{1,18}")
        || !lines.get(3).equals(identity())) {
      return Optional.empty();
    }
    ProcessId process = new ProcessId(Long.parseLong(lines.get(0)), lines.get(1));
    return process.isAlive() ? Optional.of(new Running(process, lines.get(2))) : Optional.empty();
  }

  // Tells a copy of a running cluster's directory from the original, whose processes are not its
  // own.
  private String identity() throws IOException {
    return Files.getAttribute(directory.run(), "fileKey").toString();
  }

  /** Starts a process that outlives the caller, its terminal and its pipes. */
  Process start(Launch launch) throws IOException {
    if (!launch.settings().isEmpty()) {
      PrivateFiles.write(directory.settingsOf(launch.service()), launch.settings());
    }
    List<String> detached = new ArrayList<>(List.of("setsid"));
    detached.addAll(launch.command());
    Process process = builder(launch.service(), detached).start();
    try {
      Optional<ProcessId> id = ProcessId.of(process.pid());
      if (id.isPresent()) {
        List<String> lines =
            List.of(
                Long.toString(process.pid()), id.get().start(), launch.fingerprint(), identity());
        PrivateFiles.write(pidFile(launch.service()), String.join("\n", lines) + "\n");
      }
    } catch (IOException e) {
      process.destroyForcibly();
      throw e;
    }
    return process;
  }

  /** Prepares a command that runs in the cluster's directory and writes to the service's log. */
  ProcessBuilder builder(String service, List<String> command) throws IOException {
    LogFiles.rollIfFull(directory.log(service));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.root().toFile())
            .redirectInput(new File("/dev/null"))
            .redirectOutput(Redirect.appendTo(directory.log(service).toFile()))
            .redirectErrorStream(true);
    Credentials.VARIABLES.forEach(builder.environment()::remove);
    // Services act as the superuser, whoever the caller pretends to be.
    builder.environment().remove("HADOOP_USER_NAME");
    builder.environment().remove("HADOOP_PROXY_USER");
    return builder;
  }

  /** Stops these services, and any instances that are then without a platform. */
  void stop(Collection<String> services) throws IOException {
    stopTogether(services.stream().filter(name -> !STOPPED_LAST.contains(name)).toList(), GRACE);
    if (!running().containsKey(PLATFORM)) {
      instances().stopAll(INSTANCE_GRACE);
    }
    stopTogether(services.stream().filter(STOPPED_LAST::contains).toList(), STORE_GRACE);
  }

  private void stopTogether(List<String> services, Duration grace) throws IOException {
    List<ProcessId> processes = new ArrayList<>();
    for (String service : services) {
      read(pidFile(service)).ifPresent(found -> processes.add(found.process()));
    }
    ProcessId.stopAll(processes, grace);
    for (String service : services) {
      Files.deleteIfExists(pidFile(service));
    }
  }

  private Path pidFile(String service) {
    return directory.run().resolve(service + PID_SUFFIX);
  }
}
