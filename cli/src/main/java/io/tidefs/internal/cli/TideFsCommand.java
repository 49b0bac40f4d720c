package io.tidefs.internal.cli;

import io.tidefs.internal.bench.BenchCommand;
import io.tidefs.internal.bench.SubtreeCommand;
import io.tidefs.internal.bench.chaos.ChaosCommand;
import io.tidefs.internal.cli.chaos.LocalClusterUnderTest;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command and its subcommands. */
@Command(
    name = "tidefs",
    description = "Runs TideFS on this machine.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nThe cluster's state is in $TIDEFS_DIR, by default ~/.tidefs.")
final class TideFsCommand {
  static CommandLine commandLine(LocalCluster cluster) {
    return withHelp(new TideFsCommand())
        .addSubcommand(withHelp(UpCommand.withFlags(cluster)))
        .addSubcommand(new FsCommand(cluster))
        .addSubcommand(new DfsAdminCommand(cluster))
        .addSubcommand(withHelp(new ClasspathCommand()))
        .addSubcommand(withHelp(new StatusCommand(cluster)))
        .addSubcommand(withHelp(new FsckCommand(cluster)))
        .addSubcommand(
            new CommandLine(
                    new BenchCommand(
                        unchecked(cluster::clientConfiguration),
                        unchecked(cluster::scratchDirectory)))
                .addSubcommand(
                    new SubtreeCommand(
                        unchecked(cluster::clientConfiguration),
                        unchecked(cluster::scratchDirectory)))
                .addSubcommand(
                    withHelp(
                        new ChaosCommand(unchecked(() -> new LocalClusterUnderTest(cluster))))))
        .addSubcommand(withHelp(new DownCommand(cluster)))
        .addSubcommand(new CommandLine.HelpCommand())
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler((e, command, parsed) -> Failures.report(e, command.getErr()));
  }

  private static CommandLine withHelp(Object command) {
    return new CommandLine(command).addMixin("help", new HelpOption());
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

  static final class HelpOption {
    @Option(
        names = {"-h", "--help"},
        usageHelp = true,
        description = "Show this help.")
    boolean help;
  }
}
