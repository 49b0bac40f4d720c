package io.tidefs.internal.bench.fork;

import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.net.URI;
import java.security.PrivilegedExceptionAction;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.UserGroupInformation;

/** A file system to measure: its name in reports, a directory on it, and its client's settings. */
public record Target(String name, URI directory, Map<String, String> settings) {
  public static Target of(String name, URI directory, Configuration configuration) {
    Map<String, String> settings = new HashMap<>();
    configuration.forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
    return new Target(name, directory, settings);
  }

  /** The directory without scheme and authority, as programs usually name their files. */
  public Path path() {
    return new Path(directory.getPath().isEmpty() ? "/" : directory.getPath());
  }

  /** The same, with these settings over its own. */
  public Target with(Map<String, String> changes) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.putAll(changes);
    return new Target(name, directory, changed);
  }

  FileSystem connectAs(String user) throws IOException, InterruptedException {
    PrivilegedExceptionAction<FileSystem> connect = this::connect;
    return UserGroupInformation.createRemoteUser(user).doAs(connect);
  }

  public FileSystem connect() {
    Configuration configuration = new Configuration(false);
    settings.forEach(configuration::set);
    // Hadoop's shutdown hook would close the client that has yet to clean up.
    configuration.setBoolean("fs.automatic.close", false);
    try {
      return FileSystem.newInstance(directory, configuration);
    } catch (IOException | IllegalArgumentException e) {
      throw new BenchFailure("cannot connect: " + e, e);
    }
  }
}
