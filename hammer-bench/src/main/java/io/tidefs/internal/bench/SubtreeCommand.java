package io.tidefs.internal.bench;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench subtree} command. */
@Command(
    name = "subtree",
    sortOptions = false,
    description = "Renames, sums up and deletes a large directory, while other clients work.")
public final class SubtreeCommand implements Callable<Integer> {
  @Mixin private final Bench bench;

  @Option(
      names = "--files",
      paramLabel = "N",
      defaultValue = "1000000",
      description = "The files in the directory (default: ${DEFAULT-VALUE}).")
  private int files;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "20",
      description = "How long to watch the other clients each time (default: ${DEFAULT-VALUE}).")
  private int seconds;

  /** As {@link BenchCommand#BenchCommand}. */
  public SubtreeCommand(Supplier<Configuration> cluster, Supplier<Path> scratchDirectory) {
    bench = new Bench(cluster, scratchDirectory);
  }

  @Override
  public Integer call() {
    Flags flags = bench.flags();
    return bench.conduct(
        new SubtreeTrial(
            flags.inRange("--files", files, 1, 100_000_000),
            flags.inRange("--seconds", seconds, 1, 86_400)));
  }
}
