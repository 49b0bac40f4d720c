package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.platform.InstanceRecords;
import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.platform.ProcessId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The live processes that a cluster has recorded as its own, and no others. */
public final class OwnProcesses {
  private final ClusterDirectory directory;
  private final Services services;

  public OwnProcesses(LocalCluster cluster) throws IOException {
    this.directory = new ClusterDirectory(cluster.root());
    this.services = new Services(directory);
    directory.requireAccess();
    ClusterStatus status = cluster.status();
    if (status.isDown() || !status.missing().isEmpty()) {
      String lack = status.isDown() ? "" : ": it lacks " + String.join(", ", status.missing());
      throw new ClusterException(
          "The cluster in %s is not up%s. Run `tidefs up`.".formatted(cluster.root(), lack));
    }
  }

  /** By its name in {@code status}. */
  public Optional<ProcessId> service(String name) throws IOException {
    return Optional.ofNullable(services.running().get(name)).map(PidFiles.Entry::process);
  }

  public List<InstanceRecords.Entry> instances() throws IOException {
    return services.instances().running();
  }

  public Path logs() {
    return directory.logs();
  }
}
