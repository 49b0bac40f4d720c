package io.tidefs.internal.cli.cluster;

/** Hears what a slow command is doing. */
@FunctionalInterface
public interface Progress {
  void report(String step);
}
