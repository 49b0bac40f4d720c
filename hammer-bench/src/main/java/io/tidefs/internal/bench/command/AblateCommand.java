package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.trial.AblationPlan;
import io.tidefs.internal.bench.trial.Idea;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench ablate} command. */
@Command(
    name = "ablate",
    sortOptions = false,
    description = "Shows what each idea is worth, by turning it off on the local cluster.")
final class AblateCommand implements Callable<Integer> {
  private static final String IDEAS = "cache,tcp,merging,scaling,prewarming";

  private final Host host;

  @Option(
      names = "--idea",
      paramLabel = "NAME",
      split = ",",
      defaultValue = IDEAS,
      description = "The ideas to turn off (default: ${DEFAULT-VALUE}).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "8",
      description = "How long each run is measured (default: ${DEFAULT-VALUE}).")
  private int seconds;

  @Mixin private final Repeats repeats = new Repeats();

  @Option(
      names = "--warmup-seconds",
      paramLabel = "N",
      defaultValue = "22",
      description = "The warm-up of each trial's new instances (default: ${DEFAULT-VALUE}).")
  private int warmupSeconds;

  @Option(
      names = "--files",
      paramLabel = "N",
      defaultValue = "3200",
      description = "The size of the namespace (default: ${DEFAULT-VALUE}).")
  private int files;

  @Mixin private final LoadFlags load = new LoadFlags();
  @Mixin private final Outputs outputs = new Outputs();

  AblateCommand(Host host) {
    this.host = host;
  }

  @Override
  public Integer call() throws IOException {
    Flags flags = outputs.check();
    List<Idea> ideas =
        Stream.of(Idea.values()).filter(idea -> names.contains(idea.label())).toList();
    flags.require(
        !ideas.isEmpty() && ideas.size() == Set.copyOf(names).size(),
        "--idea takes some of " + IDEAS + ", not '" + String.join(",", names) + "'");
    AblationPlan plan =
        new AblationPlan(
            ideas,
            load.layouts(flags, List.of(files)).get(0),
            repeats.timing(flags, "--warmup-seconds", warmupSeconds, seconds));
    return new Conductor(host, new Systems(), outputs, load.workers(flags))
        .conduct(plan, List.of("ablate"));
  }
}
