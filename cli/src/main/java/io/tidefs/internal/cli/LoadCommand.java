package io.tidefs.internal.cli;

import io.tidefs.internal.backup.dump.DumpFile;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "load", description = "Restore a dump into an empty file system.")
final class LoadCommand extends Subcommand {
  @Mixin private final StoreChoice store;

  @Parameters(paramLabel = "FILE", description = "What `tidefs dump` wrote.")
  private Path file = Path.of("");

  @Option(names = "--check", description = "Only read the dump, and say whether it is sound.")
  private boolean onlyCheck;

  LoadCommand(LocalCluster cluster) {
    this.store = new StoreChoice(cluster);
  }

  @Override
  void run(PrintWriter out) throws IOException {
    Consumer<String> progress = spec.commandLine().getErr()::println;
    try (DumpFile dump = DumpFile.check(file, progress)) {
      String what = "the file system " + dump.identity().clusterId() + " as of " + dump.moment();
      if (onlyCheck) {
        out.println(file + " is a sound dump of " + what + ".");
      } else {
        boolean isLocal = store.restore(dump, progress).isPresent();
        out.println("Restored " + what + "." + (isLocal ? " TideFS is up." : ""));
      }
    }
  }
}
