package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "scale", description = "Change the number of deployments while calls go on.")
final class ScaleCommand extends Subcommand {
  private final LocalCluster cluster;

  @Option(
      names = "--deployments",
      paramLabel = "N",
      required = true,
      description = "NameNode actions that share the namespace.")
  private int deployments;

  ScaleCommand(LocalCluster cluster) {
    this.cluster = cluster;
  }

  @Override
  void run(PrintWriter out) throws IOException {
    cluster.scale(deployments, out::println);
    out.println(
        "TideFS has " + deployments + (deployments == 1 ? " deployment." : " deployments."));
  }
}
