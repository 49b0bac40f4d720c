package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.report.BurstPlot;
import io.tidefs.internal.bench.report.Results;
import io.tidefs.internal.bench.report.ResultsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code bench report} command. */
@Command(
    name = "report",
    sortOptions = false,
    description = "Merges the JSON of several runs into one report.")
final class ReportCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "FILE", description = "What --json has written.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--svg",
      paramLabel = "FILE",
      description = "Also write the plot of the first bursty run.")
  private @Nullable Path svg;

  @Mixin private final Outputs outputs = new Outputs();

  @Override
  public Integer call() {
    outputs.check().requireWritable("--svg", svg);
    try {
      Results all = Results.NONE;
      for (Path file : files) {
        all = all.plus(ResultsFile.read(file));
      }
      if (svg != null) {
        if (all.bursts().isEmpty()) {
          throw new BenchFailure("--svg: none of the files holds a bursty run");
        }
        Files.writeString(svg, BurstPlot.ofRateAndInstances(all.burstsByShape().get(0)));
      }
      outputs.publish(all);
      return ExitCode.OK;
    } catch (BenchFailure | IOException e) {
      outputs.tell("bench: " + BenchFailure.describe(e));
      return ExitCode.SOFTWARE;
    }
  }
}
