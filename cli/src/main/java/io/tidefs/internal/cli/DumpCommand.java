package io.tidefs.internal.cli;

import io.tidefs.internal.backup.Meter;
import io.tidefs.internal.backup.dump.Dump;
import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.protocol.Clock;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "dump", description = "Back the namespace up, while calls go on.")
final class DumpCommand extends Subcommand {
  @Mixin private final StoreChoice store;

  @Parameters(paramLabel = "FILE", description = "Replaced only by a whole dump.")
  private Path file = Path.of("");

  DumpCommand(LocalCluster cluster) {
    this.store = new StoreChoice(cluster);
  }

  /** Prints nothing on the standard output, which may be where the dump goes. */
  @Override
  void run(PrintWriter out) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Dump.Summary dump = store.use(rows -> new Dump(rows, Clock.SYSTEM, err::println).writeTo(file));
    err.printf(
        "%s has the namespace as of %s: %s rows, %s of them changed while it was read.%n",
        file, dump.moment(), Meter.count(dump.rows()), Meter.count(dump.corrections()));
  }
}
