package io.tidefs.internal.cli;

import io.tidefs.internal.bench.chaos.ChaosCommand;
import io.tidefs.internal.bench.command.BenchCommand;
import io.tidefs.internal.cli.bench.LocalHost;
import io.tidefs.internal.cli.chaos.LocalClusterUnderTest;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import picocli.CommandLine;

/** Gives {@code bench} and its subcommands the local cluster to work on. */
final class BenchCommands {
  private BenchCommands() {}

  static CommandLine of(LocalCluster cluster) {
    return BenchCommand.on(new LocalHost(cluster))
        .addSubcommand(TideFsCommand.withHelp(new ChaosCommand(() -> underTest(cluster))));
  }

  private static LocalClusterUnderTest underTest(LocalCluster cluster) {
    try {
      return new LocalClusterUnderTest(cluster);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
