package io.tidefs.internal.cli;

import io.tidefs.internal.cli.service.ConsoleMain;
import io.tidefs.internal.cli.service.DataNodeMain;
import io.tidefs.internal.cli.service.GatewayMain;
import io.tidefs.internal.cli.service.ShimMain;
import io.tidefs.internal.cli.service.ZooKeeperMain;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
    name = ServeCommand.NAME,
    description = "Run one service in the foreground until SIGTERM, logging to stdout.")
final class ServeCommand extends Subcommand {
  static final String NAME = "serve";

  private static final Map<String, Service> SERVICES =
      Map.ofEntries(
          Map.entry("console", ConsoleMain::main),
          Map.entry("datanode", DataNodeMain::main),
          Map.entry("gateway", GatewayMain::main),
          Map.entry("shim", ShimMain::main),
          Map.entry("zookeeper", ZooKeeperMain::main));

  @Parameters(
      paramLabel = "SERVICE",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  String name = "";

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      required = true,
      description = "The service's settings, as Java properties.")
  Path settings = Path.of("");

  private interface Service {
    void run(String[] args) throws IOException;
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return SERVICES.keySet().stream().sorted().iterator();
    }
  }

  @Override
  void run(PrintWriter out) throws IOException {
    Service service = SERVICES.get(name);
    if (service == null) {
      throw new ParameterException(
          spec.commandLine(),
          "SERVICE is one of " + String.join(", ", new Names()) + ", not '" + name + "'");
    }
    service.run(new String[] {settings.toString()});
  }
}
