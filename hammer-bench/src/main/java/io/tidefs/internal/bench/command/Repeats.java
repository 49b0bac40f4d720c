package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.trial.Timing;
import picocli.CommandLine.Option;

/** The flag that says how many runs follow a warm-up. */
final class Repeats {
  private static final int MAX_REPEAT = 99;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      defaultValue = "1",
      description =
          "The runs after each warm-up, of which the median counts (default: ${DEFAULT-VALUE}).")
  private int repeat;

  /** Checks all three flags. Commands differ in what they call the warm-up's. */
  Timing timing(Flags flags, String warmupFlag, int warmupSeconds, int seconds) {
    return new Timing(
        flags.inRange(warmupFlag, warmupSeconds, 0, LoadFlags.MAX_SECONDS),
        flags.inRange("--repeat", repeat, 1, MAX_REPEAT),
        flags.inRange("--seconds", seconds, 1, LoadFlags.MAX_SECONDS));
  }
}
