package io.tidefs.internal.cli.cluster;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Lets processes take turns. The kernel frees the lock of one that dies. */
final class FileMutex {
  private static final Duration MAX_WAIT = Duration.ofMinutes(10);
  private static final Duration POLL = Duration.ofMillis(100);

  private FileMutex() {}

  static void holding(Path file, Runnable onWait, IoTask work) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE)) {
      if (channel.tryLock() == null) {
        onWait.run();
        await(channel, file);
      }
      work.run();
    }
  }

  /** Does the work unless another process has the turn. */
  static void ifFree(Path file, IoTask work) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE)) {
      if (channel.tryLock() != null) {
        work.run();
      }
    }
  }

  private static void await(FileChannel channel, Path file) throws IOException {
    long deadline = System.nanoTime() + MAX_WAIT.toNanos();
    while (channel.tryLock() == null) {
      if (System.nanoTime() - deadline > 0) {
        throw new ClusterException(
            "Another process has held " + file + " for " + MAX_WAIT.toMinutes() + " minutes.");
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }
}
