package io.tidefs.internal.cli;

import io.tidefs.internal.cli.rollout.Rollout;
import io.tidefs.internal.cli.service.SettingsFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "deploy",
    description = "Migrate a store and deploy the actions to an OpenWhisk. It can be repeated.")
final class DeployCommand extends Subcommand {
  @Option(
      names = "--settings",
      paramLabel = "FILE",
      required = true,
      description = "The function's settings, OpenWhisk's and tidefs.deploy.*, as Java properties.")
  Path settings = Path.of("");

  @Override
  void run(PrintWriter out) throws IOException {
    Rollout.run(SettingsFile.read(settings), out::println);
  }
}
