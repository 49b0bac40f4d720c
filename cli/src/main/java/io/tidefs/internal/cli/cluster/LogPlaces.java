package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Where a local cluster's logs are. Finding them changes nothing, and needs nothing running. */
public final class LogPlaces {
  private static final String SUFFIX = ".log";

  private final ClusterDirectory directory;

  public LogPlaces(Path root) {
    this.directory = new ClusterDirectory(root);
  }

  /** The services' logs, by name. */
  public SortedMap<String, Path> services() throws IOException {
    directory.requireAccess();
    if (!Files.isDirectory(directory.logs())) {
      throw new ClusterException(
          "There is no cluster in " + directory.root() + ". Start one with `tidefs up`.");
    }
    return logsIn(directory.logs());
  }

  /** The logs of the local platform's instances, by id. */
  public SortedMap<String, Path> instances() throws IOException {
    return Files.isDirectory(directory.instanceLogs())
        ? logsIn(directory.instanceLogs())
        : new TreeMap<>();
  }

  /** If not, what they print is only in the store. */
  public boolean hasLocalInstances() throws IOException {
    return ClusterOptions.load(directory.options(), Map.of()).externalOpenWhisk().isEmpty();
  }

  /** Those of the store, which has to be running. */
  public Settings storeSettings() throws IOException {
    return new FsckTarget(directory.root(), false).settings();
  }

  private static SortedMap<String, Path> logsIn(Path folder) throws IOException {
    SortedMap<String, Path> logs = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.endsWith(SUFFIX)) {
          logs.put(name.substring(0, name.length() - SUFFIX.length()), file);
        }
      }
    }
    return logs;
  }
}
