package io.tidefs.internal.cli.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Where a cluster keeps each kind of state. */
record ClusterDirectory(Path root) {
  /** Makes what is missing, and names the directory the same way however it was reached. */
  ClusterDirectory create() throws IOException {
    try {
      if (!Files.isDirectory(root)) {
        PrivateFiles.createDirectory(root);
      }
      Files.createDirectories(conf());
    } catch (IOException e) {
      throw new ClusterException("Cannot keep a cluster in " + root + ": " + e, e);
    }
    requireAccess();
    for (Path directory : List.of(data(), logs(), run(), secrets())) {
      PrivateFiles.createDirectory(directory);
    }
    return new ClusterDirectory(root.toRealPath());
  }

  /**
   * Refuses a file, and another user's cluster, in which even root would leave files that break it.
   */
  void requireAccess() throws IOException {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new ClusterException("Cannot keep a cluster in " + root + ": it is not a directory.");
    }
    if (Files.exists(run())
        && !Files.getOwner(run()).equals(Files.getOwner(Path.of("/proc/self")))) {
      throw new ClusterException(
          "The cluster in " + root + " belongs to " + Files.getOwner(run()).getName() + ".");
    }
  }

  Path conf() {
    return root.resolve("conf");
  }

  /** The DataNodes to decommission. It is the user's to edit. */
  Path excludeFile() {
    return conf().resolve("dfs.exclude");
  }

  Path data() {
    return root.resolve("data");
  }

  Path logs() {
    return root.resolve("logs");
  }

  Path log(String service) {
    return logs().resolve(service + ".log");
  }

  Path instanceLogs() {
    return logs().resolve("instances");
  }

  Path run() {
    return root.resolve("run");
  }

  /** Whoever starts or stops services holds it. */
  Path lock() {
    return run().resolve("lock");
  }

  Path settingsOf(String service) {
    return run().resolve(service + ".properties");
  }

  /** How many actions the local platform has when it starts. */
  Path actionCount() {
    return run().resolve("action-count");
  }

  /**
   * The JVM flags that each new instance reads, and that can so change under a running platform.
   */
  Path functionFlags() {
    return run().resolve("function-flags");
  }

  Path classRecordings() {
    return run().resolve("loaded-classes");
  }

  Path archiverRecords() {
    return run().resolve("archivers");
  }

  Path instanceRecords() {
    return run().resolve("instances");
  }

  Path secrets() {
    return root.resolve("secrets");
  }

  Path options() {
    return root.resolve("options.properties");
  }

  /** The user's own Hadoop settings for the gateway, if there are any. */
  Path gatewaySite() {
    return root.resolve("gateway-site.xml");
  }

  Path ports() {
    return root.resolve("ports.properties");
  }
}
