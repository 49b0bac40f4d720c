package io.tidefs.internal.cli;

import io.tidefs.internal.bench.BenchCommand;
import io.tidefs.internal.bench.SubtreeCommand;
import io.tidefs.internal.bench.chaos.ChaosCommand;
import io.tidefs.internal.cli.chaos.LocalClusterUnderTest;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine;

/** Gives {@code bench} and its subcommands the local cluster to work on. */
final class BenchCommands {
  private BenchCommands() {}

  static CommandLine of(LocalCluster cluster) {
    Supplier<Configuration> client = unchecked(cluster::clientConfiguration);
    Supplier<Path> scratch = unchecked(cluster::scratchDirectory);
    return new CommandLine(new BenchCommand(client, scratch))
        .addSubcommand(new SubtreeCommand(client, scratch))
        .addSubcommand(
            TideFsCommand.withHelp(
                new ChaosCommand(unchecked(() -> new LocalClusterUnderTest(cluster)))));
  }

  private static <T> Supplier<T> unchecked(IoSupplier<T> supplier) {
    return () -> {
      try {
        return supplier.get();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private interface IoSupplier<T> {
    T get() throws IOException;
  }
}
