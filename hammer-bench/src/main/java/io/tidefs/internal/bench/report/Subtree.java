package io.tidefs.internal.bench.report;

/** What a large directory cost on one system. The first rename finds whatever was cached of it. */
public record Subtree(
    String system,
    int files,
    double smallRenameMillis,
    double largeRenameMillis,
    double firstLargeRenameMillis,
    double summaryMillis,
    double deleteMillis,
    Latency othersBefore,
    Latency othersFromDelete) {
  /** The files in the directory that the large one is compared with. */
  public static final int SMALL = 100;
}
