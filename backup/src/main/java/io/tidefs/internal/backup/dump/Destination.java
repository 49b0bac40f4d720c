package io.tidefs.internal.backup.dump;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a dump goes. A file is for its owner alone, and gets its name only once it is whole and on
 * disk. A pipe or a device is written as it is.
 */
final class Destination implements Closeable {
  private final Path target;
  private final @Nullable Path draft;
  private final FileChannel channel;
  private final OutputStream out;

  private Destination(Path target, @Nullable Path draft) throws IOException {
    this.target = target;
    this.draft = draft;
    this.channel = FileChannel.open(draft == null ? target : draft, WRITE);
    this.out = new BufferedOutputStream(Channels.newOutputStream(channel));
  }

  static Destination open(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException(path + " is a directory.");
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      return new Destination(path, null);
    }
    Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    Path directory = requireNonNull(target.getParent());
    if (!Files.isDirectory(directory) || !Files.isWritable(directory)) {
      throw new IOException(directory + " is no directory that can be written.");
    }
    Path draft = Files.createTempFile(directory, ".tidefs-dump-", ".part");
    draft.toFile().deleteOnExit();
    return new Destination(target, draft);
  }

  OutputStream stream() {
    return out;
  }

  void publish() throws IOException {
    out.flush();
    if (draft != null) {
      channel.force(true);
      Files.move(draft, target, ATOMIC_MOVE);
      try (FileChannel directory = FileChannel.open(target.getParent())) {
        directory.force(true);
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    if (draft != null) {
      Files.deleteIfExists(draft);
    }
  }
}
