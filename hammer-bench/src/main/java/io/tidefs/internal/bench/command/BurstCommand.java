package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.load.Schedule;
import io.tidefs.internal.bench.trial.BurstPlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench burst} command. */
@Command(
    name = "burst",
    sortOptions = false,
    description = "Offers the Spotify mix at a rate that jumps to as much as seven times its base.")
final class BurstCommand implements Callable<Integer> {
  /**
   * Reaches the highest rate in the fourth step, and has about the mean rate of the paper's run.
   */
  static final long DEFAULT_SEED = 235;

  private final Host host;

  @Mixin private final Systems systems = new Systems();

  @Option(
      names = "--base-rate",
      paramLabel = "N",
      defaultValue = "2500",
      description = "The lowest rate, in operations a second (default: ${DEFAULT-VALUE}).")
  private int baseRate;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "300",
      description = "The length of the run (default: ${DEFAULT-VALUE}).")
  private int seconds;

  @Option(
      names = "--step-seconds",
      paramLabel = "N",
      defaultValue = "15",
      description = "How often a new rate is drawn (default: ${DEFAULT-VALUE}).")
  private int stepSeconds;

  @Option(
      names = "--warmup-seconds",
      paramLabel = "N",
      defaultValue = "30",
      description = "The time at the base rate before the run (default: ${DEFAULT-VALUE}).")
  private int warmupSeconds;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the rates (default: ${DEFAULT-VALUE}).")
  private long seed = DEFAULT_SEED;

  @Option(
      names = "--threads",
      paramLabel = "N",
      defaultValue = "512",
      description = "The most calls in flight (default: ${DEFAULT-VALUE}).")
  private int threads;

  @Option(
      names = "--files",
      paramLabel = "N",
      defaultValue = "3200",
      description = "The size of the namespace (default: ${DEFAULT-VALUE}).")
  private int files;

  @Option(
      names = "--kill-every",
      paramLabel = "SECONDS",
      description = "Kill an instance of the local cluster this often.")
  private @Nullable Integer killEvery;

  @Option(
      names = "--await-idle",
      paramLabel = "SECONDS",
      description = "Then wait this long at most for zero instances, and time a first call.")
  private @Nullable Integer awaitIdle;

  @Mixin private final LoadFlags load = new LoadFlags();
  @Mixin private final Outputs outputs = new Outputs();

  BurstCommand(Host host) {
    this.host = host;
  }

  @Override
  public Integer call() throws IOException {
    Flags flags = outputs.check();
    List<String> needingControl = new ArrayList<>();
    BurstPlan plan =
        new BurstPlan(
            load.layouts(flags, List.of(files)).get(0),
            flags.inRange("--threads", threads, 1, LoadFlags.MAX_THREADS),
            flags.inRange("--base-rate", baseRate, 1, LoadFlags.MAX_RATE / Schedule.HIGHEST_BURST),
            flags.inRange("--warmup-seconds", warmupSeconds, 0, LoadFlags.MAX_SECONDS),
            flags.inRange("--seconds", seconds, 1, LoadFlags.MAX_SECONDS),
            flags.inRange("--step-seconds", stepSeconds, 1, LoadFlags.MAX_SECONDS),
            seed,
            secondsOrZero(flags, "--kill-every", killEvery, needingControl),
            secondsOrZero(flags, "--await-idle", awaitIdle, needingControl));
    return new Conductor(host, systems, outputs, load.workers(flags)).conduct(plan, needingControl);
  }

  private static int secondsOrZero(
      Flags flags, String flag, @Nullable Integer value, List<String> given) {
    if (value == null) {
      return 0;
    }
    given.add(flag);
    return flags.inRange(flag, value, 1, LoadFlags.MAX_SECONDS);
  }
}
