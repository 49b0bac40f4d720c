package io.tidefs.internal.cli.bench;

import io.tidefs.internal.bench.chaos.ClusterUnderTest.Instance;
import io.tidefs.internal.bench.trial.ClusterControl;
import io.tidefs.internal.cli.chaos.Signals;
import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.cli.cluster.OwnProcesses;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.platform.InstanceRecords;
import io.tidefs.internal.platform.ProcessId;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches and strikes the instances of the local platform, and changes the cluster's flags. */
final class LocalControl implements ClusterControl {
  private static final Duration STOP_GRACE = Duration.ofSeconds(10);
  private static final Pattern PEAK_RESIDENT = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  private final LocalCluster cluster;
  private final OwnProcesses processes;
  private final BorrowedFlags flags;

  LocalControl(LocalCluster cluster, OwnProcesses processes) throws IOException {
    this.cluster = cluster;
    this.processes = processes;
    this.flags = new BorrowedFlags(cluster);
  }

  @Override
  public List<Instance> instances() throws IOException {
    return running().stream().map(process -> new Instance(peakResidentBytes(process))).toList();
  }

  @Override
  public int instanceMegabytes() {
    // The local cluster deploys with the default limits, whatever its actions are called.
    return ActionPlan.withDefaultLimits("", "", 1, Map.of()).memoryMb();
  }

  @Override
  public boolean killInstance() throws IOException {
    List<ProcessId> running = running();
    return !running.isEmpty()
        && Signals.kill(running.get(ThreadLocalRandom.current().nextInt(running.size())));
  }

  @Override
  public void stopInstances() throws IOException {
    ProcessId.stopAll(running(), STOP_GRACE);
  }

  @Override
  public void scale(int deployments) throws IOException {
    flags.scale(deployments);
  }

  @Override
  public void configure(Map<String, String> changes) throws IOException {
    flags.change(changes);
  }

  /** InnoDB keeps each table with its indexes in a file, which also holds its free pages. */
  @Override
  public Optional<StoreBytes> storeBytes() throws IOException {
    if (processes.service("store").isEmpty()) {
      return Optional.empty();
    }
    Path database = cluster.root().resolve("data/store/tidefs");
    long all = 0;
    try (DirectoryStream<Path> tables = Files.newDirectoryStream(database, "*.ibd")) {
      for (Path table : tables) {
        all += Files.size(table);
      }
    }
    long replies = Files.size(database.resolve("replies.ibd"));
    return Optional.of(new StoreBytes(all - replies, replies));
  }

  @Override
  public void close() throws IOException {
    flags.restore();
  }

  private List<ProcessId> running() throws IOException {
    return processes.instances().stream().map(InstanceRecords.Entry::process).toList();
  }

  private static long peakResidentBytes(ProcessId process) {
    try {
      Matcher peak =
          PEAK_RESIDENT.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Long.parseLong(peak.group(1)) * 1024 : 0;
    } catch (IOException justEnded) {
      return 0;
    }
  }
}
