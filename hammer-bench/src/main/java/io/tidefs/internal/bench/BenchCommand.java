package io.tidefs.internal.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

  @Mixin private final Bench bench;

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

  /**
   * Neither supplier is asked before the flags have been checked.
   *
   * @param cluster the local cluster's client configuration, asked for only without {@code --uri}
   * @param scratchDirectory a folder on the cluster's disk, for the files of stock HDFS
   */
  public BenchCommand(Supplier<Configuration> cluster, Supplier<Path> scratchDirectory) {
    bench = new Bench(cluster, scratchDirectory);
  }

  @Override
  public Integer call() {
    return bench.conduct(plan(bench.flags()));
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
}
