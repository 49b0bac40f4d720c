package io.tidefs.internal.cli.logs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a file whose lines now and then move to {@code NAME.1}, by a rename or by a copy. */
final class FileTail implements Tail {
  private final Path file;
  private final Path rolled;
  private final LineSplitter lines = new LineSplitter();

  /** The rolled file as it was at the last poll. Either way of rolling writes a new one. */
  private @Nullable Version knownRolled;

  private long position;

  private record Version(@Nullable Object key, FileTime modified) {}

  FileTail(Path file) {
    this.file = file;
    this.rolled = file.resolveSibling(file.getFileName() + ".1");
  }

  @Override
  public void poll(Consumer<String> lineTo) throws IOException {
    // In this order, a roll between the two is not taken for a file that someone has emptied.
    long length = file.toFile().length();
    Version nowRolled = versionOf(rolled);
    if (nowRolled != null && !nowRolled.equals(knownRolled) && !isBeingCopied()) {
      read(rolled, lineTo);
      knownRolled = nowRolled;
      position = 0;
    } else if (length < position) {
      lines.restart();
      position = 0;
    }
    read(file, lineTo);
  }

  boolean isGone() {
    return Files.notExists(file) && Files.notExists(rolled);
  }

  /** A copy is over only when the file has been emptied. Until then the two begin alike. */
  private boolean isBeingCopied() throws IOException {
    try (InputStream current = Files.newInputStream(file);
        InputStream old = Files.newInputStream(rolled)) {
      byte[] start = old.readNBytes(256);
      return Arrays.equals(start, current.readNBytes(start.length));
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private void read(Path from, Consumer<String> lineTo) throws IOException {
    try (FileChannel channel = FileChannel.open(from)) {
      ByteBuffer buffer = ByteBuffer.allocate(16 << 10);
      while (channel.read(buffer.clear(), position) > 0) {
        position += buffer.position();
        lines.feed(buffer.array(), buffer.position(), lineTo);
      }
    } catch (NoSuchFileException e) {
      // Its service has yet to start, or it is being rolled, or has been pruned.
    }
  }

  private static @Nullable Version versionOf(Path path) throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      return new Version(attributes.fileKey(), attributes.lastModifiedTime());
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
