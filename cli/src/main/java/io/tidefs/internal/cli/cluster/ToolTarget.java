package io.tidefs.internal.cli.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Where Hadoop's tools go: to the file system in {@code TIDEFS_CONF_DIR}, or the local cluster. */
public final class ToolTarget {
  private static final String VARIABLE = "TIDEFS_CONF_DIR";

  private ToolTarget() {}

  public static Configuration direct(LocalCluster cluster) throws IOException {
    Optional<Configuration> named = named();
    return named.isPresent() ? named.get() : cluster.clientConfiguration();
  }

  public static Configuration throughGateway(LocalCluster cluster) throws IOException {
    Optional<Configuration> named = named();
    return named.isPresent()
        ? HadoopFiles.throughGateway(named.get())
        : cluster.gatewayConfiguration();
  }

  private static Optional<Configuration> named() throws IOException {
    String directory = System.getenv().getOrDefault(VARIABLE, "");
    if (directory.isEmpty()) {
      return Optional.empty();
    }
    // Hadoop would fall back on the local disk, and `fs -rm` would work there.
    if (!HadoopFiles.areIn(Path.of(directory))) {
      throw new ClusterException(
          "%s is %s, whose core-site.xml and hdfs-site.xml do not describe hdfs://tidefs."
              .formatted(VARIABLE, directory));
    }
    return Optional.of(HadoopFiles.read(Path.of(directory)));
  }
}
