package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.QuickLocalFileSystem;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** A local file system that tells one kind of lie once it is told to. */
final class LyingFileSystem extends QuickLocalFileSystem {
  enum Lie {
    NONE,
    STAT_LENGTH,
    STAT_TYPE,
    OPEN_THROWS,
    LIST_DROPS,
    LIST_REPEATS,
    LIST_INVENTS,
    LIST_IS_STALE,
    CREATE_DOES_NOTHING,
    MKDIRS_DOES_NOTHING,
    MKDIRS_FALSE,
    RENAME_DOES_NOTHING,
    RENAME_FALSE,
    RENAME_LOSES_ITS_REPLY,
    DELETE_DOES_NOTHING,
    DELETE_FALSE
  }

  private final Map<Path, FileStatus[]> firstListings = new HashMap<>();
  private volatile Lie lie = Lie.NONE;

  LyingFileSystem() throws IOException {}

  void tell(Lie lie) {
    this.lie = lie;
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus truth = super.getFileStatus(path);
    return switch (lie) {
      case STAT_LENGTH -> new FileStatus(truth.getLen() + 1, truth.isDirectory(), 1, 1, 0, path);
      case STAT_TYPE -> new FileStatus(truth.getLen(), !truth.isDirectory(), 1, 1, 0, path);
      default -> truth;
    };
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    if (lie == Lie.OPEN_THROWS) {
      throw new IOException("out of order");
    }
    return super.open(path, bufferSize);
  }

  @Override
  public synchronized FileStatus[] listStatus(Path path) throws IOException {
    FileStatus[] truth = super.listStatus(path);
    return switch (lie) {
      case LIST_DROPS -> Arrays.copyOf(truth, truth.length - 1);
      case LIST_REPEATS -> with(truth, truth[0]);
      case LIST_INVENTS -> with(truth, new FileStatus(0, false, 1, 1, 0, new Path(path, "ghost")));
      case LIST_IS_STALE -> firstListings.computeIfAbsent(path, unused -> truth);
      default -> truth;
    };
  }

  @Override
  public FSDataOutputStream create(Path path, boolean overwrite) throws IOException {
    return lie == Lie.CREATE_DOES_NOTHING
        ? new FSDataOutputStream(OutputStream.nullOutputStream(), null)
        : super.create(path, overwrite);
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    return lie == Lie.MKDIRS_DOES_NOTHING || (lie != Lie.MKDIRS_FALSE && super.mkdirs(path));
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (lie == Lie.RENAME_LOSES_ITS_REPLY && super.rename(from, to)) {
      throw new IOException("no reply");
    }
    return lie == Lie.RENAME_DOES_NOTHING || (lie != Lie.RENAME_FALSE && super.rename(from, to));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return lie == Lie.DELETE_DOES_NOTHING
        || (lie != Lie.DELETE_FALSE && super.delete(path, recursive));
  }

  private static FileStatus[] with(FileStatus[] listing, FileStatus extra) {
    return Stream.concat(Stream.of(listing), Stream.of(extra)).toArray(FileStatus[]::new);
  }
}
