package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.load.Layout;
import java.util.Collections;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags, and the bounds, that all commands with a load share. */
final class LoadFlags {
  static final int MAX_THREADS = 4096;
  static final int MAX_SECONDS = 86_400;
  static final int MAX_RATE = 10_000_000;
  static final int MAX_FILES = 100_000_000;

  private static final int MAX_WORKERS = 64;
  private static final int MAX_SKEW = 4;

  @Option(
      names = "--skew",
      paramLabel = "S",
      defaultValue = "0",
      description =
          "Choose directories by Zipf's law with this exponent (default: ${DEFAULT-VALUE}).")
  private double skew;

  @Option(
      names = "--workers",
      paramLabel = "N",
      defaultValue = "1",
      description = "The JVMs that share the threads (default: ${DEFAULT-VALUE}).")
  private int workers;

  int workers(Flags flags) {
    return flags.inRange("--workers", workers, 1, MAX_WORKERS);
  }

  /**
   * From small to large. If one is too large for real blocks, none has any, so that they compare.
   */
  List<Layout> layouts(Flags flags, List<Integer> files) {
    flags.require(
        skew >= 0 && skew <= MAX_SKEW, "--skew must be from 0 to " + MAX_SKEW + ", not " + skew);
    List<Integer> sizes = flags.allInRange("--files", files, Layout.FILES_PER_DIRECTORY, MAX_FILES);
    flags.require(
        sizes.stream().allMatch(size -> size % Layout.FILES_PER_DIRECTORY == 0),
        "--files must be a multiple of " + Layout.FILES_PER_DIRECTORY);
    boolean empty = Collections.max(sizes) > Layout.STANDARD_FILES;
    return sizes.stream().sorted().map(size -> new Layout(size, empty, skew)).toList();
  }
}
