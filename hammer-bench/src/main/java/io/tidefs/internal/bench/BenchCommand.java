package io.tidefs.internal.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The {@code bench} command. */
@Command(
    name = "bench",
    sortOptions = false,
    description = "Measures metadata operations on the local cluster or any Hadoop file system.")
public final class BenchCommand implements Callable<Integer> {
  private static final String WORKLOADS =
      "spotify, stat, open, list, create, mkdirs, rename, delete or all";
  private static final int MAX_THREADS = 1024;
  private static final int MAX_SECONDS = 86_400;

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

  @Option(
      names = "--workload",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "spotify,stat,open",
      description = WORKLOADS + " (default: ${DEFAULT-VALUE}).")
  private List<String> workloadNames = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      defaultValue = "64",
      description = "Calls in flight (default: ${DEFAULT-VALUE}).")
  private int threads;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "20",
      description = "How long to measure each workload (default: ${DEFAULT-VALUE}).")
  private int seconds;

  @Option(
      names = "--max-warmup-seconds",
      paramLabel = "N",
      defaultValue = "100",
      description = "How long to wait for a steady rate (default: ${DEFAULT-VALUE}).")
  private int maxWarmupSeconds;

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the results here.")
  private @Nullable Path jsonFile;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec spec;

  private final Supplier<Configuration> cluster;
  private final Supplier<Path> scratchDirectory;

  /**
   * Neither supplier is asked before the flags have been checked.
   *
   * @param cluster the local cluster's client configuration, asked for only without {@code --uri}
   * @param scratchDirectory a folder on the cluster's disk, for the files of stock HDFS
   */
  public BenchCommand(Supplier<Configuration> cluster, Supplier<Path> scratchDirectory) {
    this.cluster = cluster;
    this.scratchDirectory = scratchDirectory;
  }

  @Override
  public Integer call() {
    Flags flags = new Flags(spec);
    Plan plan = plan(flags);
    flags.requireWritable("--json", jsonFile);
    Target target = target(flags);
    try (ShutdownGuard guard = new ShutdownGuard()) {
      try {
        publish(measure(target, plan));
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

  private Report measure(Target target, Plan plan) throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.under(scratchDirectory.get())) {
      List<Result> hdfs = List.of();
      if (againstHdfs) {
        // HDFS goes first because it can be stopped, whereas the target may still be busy with its
        // clean-up. So try the target now, or a wrong URI would show only minutes later.
        LoadProcess.fork(target, plan.withoutWorkloads(), scratch, this::tell);
        try (StockHdfs stock = new StockHdfs(scratch, this::tell)) {
          hdfs = LoadProcess.fork(stock.start(target.path()), plan, scratch, this::tell);
        }
      }
      return new Report(
          plan, target.name(), LoadProcess.fork(target, plan, scratch, this::tell), hdfs);
    }
  }

  private void publish(Report report) throws IOException {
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

  private Plan plan(Flags flags) {
    List<Workload> workloads = new ArrayList<>();
    for (String name : workloadNames) {
      List<Workload> named = Workload.named(name);
      flags.require(!named.isEmpty(), "--workload takes " + WORKLOADS + ", not '" + name + "'");
      workloads.addAll(named);
    }
    flags.require(!workloads.isEmpty(), "--workload takes " + WORKLOADS);
    return new Plan(
        workloads.stream().distinct().toList(),
        flags.inRange("--threads", threads, 1, MAX_THREADS),
        flags.inRange("--seconds", seconds, 1, MAX_SECONDS),
        flags.inRange("--max-warmup-seconds", maxWarmupSeconds, 0, MAX_SECONDS));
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
