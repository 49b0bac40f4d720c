package io.tidefs.internal.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags and steps that all benchmarks share: which systems, and where the results go. */
final class Bench {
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

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the results here.")
  private @Nullable Path jsonFile;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  private final Supplier<Configuration> cluster;
  private final Supplier<Path> scratchDirectory;

  Bench(Supplier<Configuration> cluster, Supplier<Path> scratchDirectory) {
    this.cluster = cluster;
    this.scratchDirectory = scratchDirectory;
  }

  Flags flags() {
    return new Flags(spec);
  }

  /** Returns the exit code. */
  int conduct(Experiment<?> experiment) {
    Flags flags = flags();
    flags.requireWritable("--json", jsonFile);
    Target target = target(flags);
    try (ShutdownGuard guard = new ShutdownGuard()) {
      try {
        publish(measure(target, experiment));
        return ExitCode.OK;
      } catch (InterruptedException e) {
        tell("bench: interrupted");
        Thread.currentThread().interrupt();
      } catch (BenchFailure | IOException e) {
        tell("bench: " + BenchFailure.describe(e));
      }
      return ExitCode.SOFTWARE;
    }
  }

  private <R> Experiment.Publication measure(Target target, Experiment<R> experiment)
      throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.under(scratchDirectory.get())) {
      R hdfs = null;
      if (againstHdfs) {
        // HDFS goes first because it can be stopped, whereas the target may still be busy with its
        // clean-up. So try the target now, or a wrong URI would show only minutes later.
        LoadProcess.fork(target, Plan.NOTHING, scratch, this::tell);
        try (StockHdfs stock = new StockHdfs(scratch, this::tell)) {
          hdfs = LoadProcess.fork(stock.start(target.path()), experiment, scratch, this::tell);
        }
      }
      return experiment.publish(
          target.name(), LoadProcess.fork(target, experiment, scratch, this::tell), hdfs);
    }
  }

  private void publish(Experiment.Publication report) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.print(report.table());
    out.flush();
    if (jsonFile != null) {
      Files.writeString(jsonFile, report.json());
    }
  }

  private void tell(String line) {
    PrintWriter err = spec.commandLine().getErr();
    err.println(line);
    err.flush();
  }

  private Target target(Flags flags) {
    if (uri == null) {
      Configuration configuration = withConfFiles(cluster.get(), flags);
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
            spec.commandLine(), "--conf: " + file + " is not Hadoop XML: " + e.getMessage(), e);
      }
    }
    return configuration;
  }
}
