package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;

@Command(name = "down", description = "Stop every process of the cluster, and keep its data.")
final class DownCommand extends Subcommand {
  private final LocalCluster cluster;

  DownCommand(LocalCluster cluster) {
    this.cluster = cluster;
  }

  @Override
  void run(PrintWriter out) throws IOException {
    out.println(
        cluster.down(out::println)
            ? "TideFS is down. Its data stays in " + cluster.root()
            : "No cluster was running in " + cluster.root());
  }
}
