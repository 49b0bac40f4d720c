package io.tidefs.internal.cli.cluster;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Files that only their owner can read, and that a crash leaves either old or new. */
final class PrivateFiles {
  private PrivateFiles() {}

  static void createDirectory(Path directory) throws IOException {
    Files.createDirectories(directory);
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
  }

  static void write(Path file, String text) throws IOException {
    // A temporary file is owner-only from its first moment.
    Path draft = Files.createTempFile(file.getParent(), ".", ".part");
    try {
      Files.writeString(draft, text, WRITE, SYNC);
      publish(draft, file);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Gives a finished file or directory its name, durably. */
  static void publish(Path draft, Path target) throws IOException {
    Files.move(draft, target, ATOMIC_MOVE);
    try (FileChannel parent = FileChannel.open(target.getParent())) {
      parent.force(true);
    }
  }
}
