package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.platform.InstanceRecords;
import io.tidefs.internal.platform.LogFiles;
import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.platform.ProcessId;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A cluster's background processes, known by their pid files. */
final class Services {
  static final String STORE = "store";
  static final String ZOOKEEPER = "zookeeper";
  static final String PLATFORM = "platform";
  static final String SHIM = "shim";
  static final String GATEWAY = "gateway";
  static final String CONSOLE = "console";
  static final String WATCHDOG = "watchdog";
  static final Duration GRACE = Duration.ofSeconds(15);
  static final Duration INSTANCE_GRACE = Duration.ofSeconds(5);

  // Instances need these in order to leave their group and finish their writes.
  private static final Set<String> STOPPED_LAST = Set.of(STORE, ZOOKEEPER);
  private static final Duration STORE_GRACE = Duration.ofSeconds(60);

  private final ClusterDirectory directory;
  private final PidFiles pidFiles;

  Services(ClusterDirectory directory) {
    this.directory = directory;
    this.pidFiles = new PidFiles(directory.run());
  }

  static String dataNode(int index) {
    return "datanode-" + index;
  }

  InstanceRecords instances() {
    return new InstanceRecords(directory.instanceRecords());
  }

  /** The live services by name, each labelled with the fingerprint of its launch. */
  Map<String, PidFiles.Entry> running() throws IOException {
    return pidFiles.running();
  }

  void record(String service, PidFiles.Entry entry) throws IOException {
    pidFiles.write(service, entry);
  }

  /** Starts a process that outlives the caller, its terminal and its pipes. */
  Process start(Launch launch) throws IOException {
    return start(launch, PidFiles.NO_INPUT);
  }

  Process start(Launch launch, Path input) throws IOException {
    String service = launch.service();
    if (!launch.settings().isEmpty()) {
      PrivateFiles.write(directory.settingsOf(service), launch.settings());
    }
    return pidFiles.start(service, launch.fingerprint(), builder(service, launch.command()), input);
  }

  /** For a process that is detached from the terminal, and writes to the log of that name. */
  ProcessBuilder builder(String service, List<String> command) throws IOException {
    LogFiles.rollIfFull(directory.log(service));
    List<String> detached = new ArrayList<>(List.of("setsid"));
    detached.addAll(command);
    ProcessBuilder builder =
        new ProcessBuilder(detached)
            .directory(directory.root().toFile())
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
    if (services.contains(WATCHDOG)) {
      // First of all, so that nothing comes back even if this process is killed halfway.
      Files.deleteIfExists(directory.settingsOf(WATCHDOG));
    }
    // A frozen store would hold up those that stop before it.
    processesOf(services).forEach(ProcessId::thaw);
    stopTogether(services.stream().filter(name -> !STOPPED_LAST.contains(name)).toList(), GRACE);
    if (pidFiles.running(PLATFORM).isEmpty()) {
      instances().stopAll(INSTANCE_GRACE);
    }
    stopTogether(services.stream().filter(STOPPED_LAST::contains).toList(), STORE_GRACE);
  }

  /** The processes of those of the services that are running. */
  List<ProcessId> processesOf(Collection<String> services) throws IOException {
    List<ProcessId> processes = new ArrayList<>();
    for (String service : services) {
      pidFiles.running(service).ifPresent(found -> processes.add(found.process()));
    }
    return processes;
  }

  private void stopTogether(List<String> services, Duration grace) throws IOException {
    ProcessId.stopAll(processesOf(services), grace);
    for (String service : services) {
      pidFiles.remove(service);
    }
  }
}
