package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A fresh directory on the file system under test, removed with all it holds on close. */
public final class Workspace implements AutoCloseable {
  private static final Duration REMOVAL_WAIT = Duration.ofMinutes(5);

  private final FileSystem fs;
  private final Path root;

  public Workspace(FileSystem fs, Path parent) {
    this.fs = fs;
    this.root = pickUnder(fs, parent);
  }

  /** Only picks the name, so that the removal also covers a first mkdirs that was cut short. */
  public static Path pickUnder(FileSystem fs, Path parent) {
    // A missing parent would be made along the way and then left behind.
    new CheckedCalls(fs).statDirectory(parent);
    return new Path(parent, "tidefs-bench-" + UUID.randomUUID());
  }

  public Path root() {
    return root;
  }

  @Override
  public void close() {
    remove(fs, root);
  }

  public static void remove(FileSystem fs, Path root) {
    // On another thread, since Ctrl-C interrupts this one.
    CompletableFuture.supplyAsync(() -> obstacleToRemoving(fs, root))
        .completeOnTimeout(
            Optional.of("no answer in " + REMOVAL_WAIT.toSeconds() + " s"),
            REMOVAL_WAIT.toSeconds(),
            TimeUnit.SECONDS)
        .join()
        .ifPresent(
            cause -> {
              throw new BenchFailure("could not remove " + root + ": " + cause);
            });
  }

  private static Optional<String> obstacleToRemoving(FileSystem fs, Path root) {
    try {
      boolean gone = !fs.exists(root) || fs.delete(root, true);
      return gone ? Optional.empty() : Optional.of("delete returned false");
    } catch (IOException | RuntimeException e) {
      return Optional.of(e.toString());
    }
  }
}
