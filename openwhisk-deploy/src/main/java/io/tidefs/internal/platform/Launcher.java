package io.tidefs.internal.platform;

import io.tidefs.internal.protocol.Secrets;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Forks the instances' processes, and looks after their records and logs. */
final class Launcher implements AutoCloseable {
  static final int KEPT_LOGS = 32;

  private static final Logger LOG = LoggerFactory.getLogger(Launcher.class);

  private final PlatformConfig config;
  private final InstanceRecords records;
  private final Map<String, ActionProcess> processes = new HashMap<>();
  private boolean closed;

  /** Ends the instances that an earlier platform left behind. */
  Launcher(PlatformConfig config) throws IOException {
    this.config = config;
    this.records = new InstanceRecords(config.records());
    records.stopAll(config.stopGrace());
  }

  synchronized ActionProcess launch(Instance instance) throws IOException {
    if (closed) {
      throw new IOException("the platform is stopping");
    }
    Action action = instance.action();
    List<String> command = config.images().get(action.exec().image());
    if (command == null) {
      throw new IOException("the platform has no image " + action.exec().image());
    }
    Files.createDirectories(config.logs());
    LogFiles.prune(
        config.logs(),
        processes.values().stream()
            .filter(ActionProcess::isAlive)
            .map(ActionProcess::log)
            .collect(Collectors.toSet()),
        KEPT_LOGS);

    ActionProcess forked = fork(instance, command);
    processes.put(instance.id(), forked);
    LOG.info("Started {} as {}", instance, forked);
    return forked;
  }

  private ActionProcess fork(Instance instance, List<String> command) throws IOException {
    Path log = config.logs().resolve(instance.id() + ".log");
    int port = freePort();
    String token = Secrets.generate();
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.appendTo(log.toFile()))
            .redirectErrorStream(true);
    builder.environment().put(Settings.ACTION_ADDRESS.name(), LocalPlatform.HOST + ":" + port);
    builder.environment().put(Settings.ACTION_TOKEN.name(), token);
    return new ActionProcess(records.start(instance, builder), port, token, log);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Forgets the processes that have ended, and bounds the logs of the others. */
  synchronized void tidy() throws IOException {
    for (var entry : Map.copyOf(processes).entrySet()) {
      if (entry.getValue().isAlive()) {
        LogFiles.rollIfFull(entry.getValue().log());
      } else {
        records.remove(entry.getKey());
        processes.remove(entry.getKey());
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    // Not by their records alone, which go when the cluster's directory is deleted.
    ProcessId.stopAll(
        processes.values().stream()
            .filter(ActionProcess::isAlive)
            .flatMap(forked -> ProcessId.of(forked.process().pid()).stream())
            .toList(),
        config.stopGrace());
    records.stopAll(config.stopGrace());
  }
}
