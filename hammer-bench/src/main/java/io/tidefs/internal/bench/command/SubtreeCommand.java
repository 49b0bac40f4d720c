package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.fork.Order;
import io.tidefs.internal.bench.load.SubtreeTrial;
import io.tidefs.internal.bench.report.Results;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench subtree} command. */
@Command(
    name = "subtree",
    sortOptions = false,
    description = "Renames, sums up and deletes a large directory, while other clients work.")
final class SubtreeCommand implements Callable<Integer> {
  private final Host host;

  @Mixin private final Systems systems = new Systems();

  @Option(
      names = "--files",
      paramLabel = "N",
      defaultValue = "1000000",
      description = "The files in the directory (default: ${DEFAULT-VALUE}).")
  private int files;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "20",
      description = "How long to watch the other clients each time (default: ${DEFAULT-VALUE}).")
  private int seconds;

  @Mixin private final Outputs outputs = new Outputs();

  SubtreeCommand(Host host) {
    this.host = host;
  }

  @Override
  public Integer call() throws IOException {
    Flags flags = outputs.check();
    SubtreeTrial trial =
        new SubtreeTrial(
            flags.inRange("--files", files, 1, LoadFlags.MAX_FILES),
            flags.inRange("--seconds", seconds, 1, LoadFlags.MAX_SECONDS));
    return new Conductor(host, systems, outputs, 1)
        .conduct(
            (rig, ofHdfs) ->
                rig.keep(Results.ofSubtree(rig.ask(new Order.TimeSubtree(trial))).plus(ofHdfs)),
            List.of());
  }
}
