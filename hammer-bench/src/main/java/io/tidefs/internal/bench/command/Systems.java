package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.fork.Target;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that say which file systems to measure. */
final class Systems {
  @Option(
      names = "--uri",
      paramLabel = "URI",
      description = "An existing directory on a Hadoop file system (default: the local cluster).")
  private @Nullable URI uri;

  @Option(
      names = "--conf",
      paramLabel = "FILE",
      description =
          "A Hadoop XML file with settings for that file system's client. May be repeated.")
  private List<Path> confFiles = new ArrayList<>();

  @Option(names = "--against-hdfs", description = "Also start and measure a stock HDFS.")
  private boolean againstHdfs;

  boolean isLocalCluster() {
    return uri == null;
  }

  boolean includeHdfs() {
    return againstHdfs;
  }

  Target target(Host host, Flags flags) throws IOException {
    if (uri == null) {
      Configuration configuration = withConfFiles(host.clientConfiguration(), flags);
      return Target.of("TideFS", FileSystem.getDefaultUri(configuration), configuration);
    }
    flags.require(
        uri.isAbsolute() && !uri.isOpaque(),
        "--uri must look like hdfs://host:8020/dir or file:///dir, not '" + uri + "'");
    return Target.of(
        uri.getScheme() + "://" + Objects.toString(uri.getHost(), ""),
        uri,
        withConfFiles(new HdfsConfiguration(), flags));
  }

  private Configuration withConfFiles(Configuration base, Flags flags) {
    Configuration configuration = new Configuration(base);
    for (Path file : confFiles) {
      flags.require(
          Files.isRegularFile(file) && Files.isReadable(file), "--conf: cannot read " + file);
      Configuration added = new Configuration(false);
      added.addResource(new org.apache.hadoop.fs.Path(file.toUri()));
      try {
        added.forEach(entry -> configuration.set(entry.getKey(), entry.getValue()));
      } catch (RuntimeException e) {
        throw new ParameterException(
            flags.spec().commandLine(),
            "--conf: " + file + " is not Hadoop XML: " + e.getMessage(),
            e);
      }
    }
    return configuration;
  }
}
