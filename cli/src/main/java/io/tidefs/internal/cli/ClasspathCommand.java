package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.Installation;
import java.io.PrintWriter;
import picocli.CommandLine.Command;

@Command(
    name = "classpath",
    description = "Print the client jar. With the cluster's conf/, it is all that Hadoop needs.")
final class ClasspathCommand extends Subcommand {
  @Override
  void run(PrintWriter out) {
    out.println(Installation.current().clientJar());
  }
}
