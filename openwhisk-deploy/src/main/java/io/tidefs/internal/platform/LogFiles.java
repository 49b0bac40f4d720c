package io.tidefs.internal.platform;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Bounds the logs that other processes append to. */
public final class LogFiles {
  static final long MAX_BYTES = 8 << 20;

  private LogFiles() {}

  /** Moves a full log's lines to {@code NAME.1}. The file stays, as its writer holds it open. */
  public static void rollIfFull(Path log) throws IOException {
    if (log.toFile().length() > MAX_BYTES) {
      Files.copy(log, rolled(log), REPLACE_EXISTING);
      Files.write(log, new byte[0], TRUNCATE_EXISTING);
    }
  }

  /** Deletes all but the newest {@code kept} of the logs that are no longer in use. */
  static void prune(Path directory, Set<Path> inUse, int kept) throws IOException {
    List<Path> surplus;
    try (Stream<Path> files = Files.list(directory)) {
      surplus =
          files
              .filter(file -> file.toString().endsWith(".log") && !inUse.contains(file))
              .sorted(Comparator.comparing((Path file) -> file.toFile().lastModified()).reversed())
              .skip(kept)
              .toList();
    }
    for (Path log : surplus) {
      Files.deleteIfExists(rolled(log));
      Files.deleteIfExists(log);
    }
  }

  private static Path rolled(Path log) {
    return log.resolveSibling(log.getFileName() + ".1");
  }
}
