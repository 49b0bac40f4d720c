package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.fsck.Fsck;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A running local cluster, as fsck needs to know it. */
public final class FsckTarget implements Fsck.Target {
  private final ClusterDirectory directory;
  private final Set<String> needed;

  public FsckTarget(Path root, boolean repair) {
    this.directory = new ClusterDirectory(root);
    this.needed = repair ? Set.of(Services.STORE, Services.ZOOKEEPER) : Set.of(Services.STORE);
  }

  @Override
  public Settings settings() throws IOException {
    directory.requireAccess();
    ClusterOptions options = ClusterOptions.load(directory.options(), Map.of());
    Set<String> running = new Services(directory).running().keySet();
    for (String service : options.embeddedEssentials()) {
      if (needed.contains(service) && !running.contains(service)) {
        throw new IOException(
            "The %s of the cluster in %s is not running. Start it with `tidefs up`."
                .formatted(service, directory.root()));
      }
    }
    return new Settings(Wiring.remembered(directory, options).actions().settings()::get);
  }

  /** Includes the DataNodes that a lower {@code --datanodes} has stopped. */
  @Override
  public List<Path> datanodeDirectories() {
    return IntStream.range(0, ClusterOptions.MAX_DATANODES)
        .mapToObj(index -> directory.data().resolve(Services.dataNode(index)))
        .toList();
  }
}
