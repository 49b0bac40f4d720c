package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.crypto.CryptoProtocolVersion;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.io.EnumSetWritable;

/** The calls that are measured. Each throws {@link BenchFailure} unless the answer is right. */
public final class CheckedCalls {
  private static final int BUFFER_BYTES = 4096;

  // HDFS reserves a whole block for each open file, which a small disk has no room for at 128 MB.
  private static final long BLOCK_BYTES = 1 << 20;

  private final FileSystem fs;

  public CheckedCalls(FileSystem fs) {
    this.fs = fs;
  }

  void statFile(Path path, long length) {
    expectFile("stat", call("stat", path, () -> fs.getFileStatus(path)), length);
  }

  public void statDirectory(Path path) {
    expectDirectory("stat", call("stat", path, () -> fs.getFileStatus(path)));
  }

  void statAbsent(Path path) {
    if (call("stat", path, () -> fs.exists(path))) {
      throw wrong("stat", path, "it exists, but was deleted");
    }
  }

  /** Reads no data. Only a stream of the HDFS client shows what opening it has fetched. */
  public void open(Path path, long length) {
    run(
        "open",
        path,
        () -> {
          try (FSDataInputStream in = fs.open(path)) {
            if (in instanceof HdfsDataInputStream hdfs) {
              expectLength("open", path, hdfs.getVisibleLength(), length);
              // The stream refuses to list the blocks of an empty file.
              if (length > 0) {
                expectOneLocatedBlock(path, hdfs.getAllBlocks());
              }
            }
          }
        });
  }

  /** The caller checks the entries, since it knows what the directory holds. */
  FileStatus[] list(Path path) {
    return call("list", path, () -> fs.listStatus(path));
  }

  void create(Path path) {
    run("create", path, () -> fs.create(path, false).close());
  }

  /** On HDFS without a stream, whose thread would cost more than the calls. */
  void createQuickly(Path path) {
    if (!(fs instanceof DistributedFileSystem hdfs)) {
      create(path);
      return;
    }
    ClientProtocol nameNode = hdfs.getClient().getNamenode();
    String client = hdfs.getClient().getClientName();
    String name = path.toUri().getPath();
    expectTrue(
        "create",
        path,
        () -> {
          HdfsFileStatus file =
              nameNode.create(
                  name,
                  FsPermission.getFileDefault(),
                  client,
                  new EnumSetWritable<>(EnumSet.of(CreateFlag.CREATE)),
                  true,
                  (short) 1,
                  BLOCK_BYTES,
                  CryptoProtocolVersion.supported(),
                  null,
                  null);
          return nameNode.complete(name, client, null, file.getFileId());
        });
  }

  void openToAll(Path path) {
    run("chmod", path, () -> fs.setPermission(path, new FsPermission("777")));
  }

  void summarize(Path path, long files) {
    long counted = call("summary", path, () -> fs.getContentSummary(path)).getFileCount();
    if (counted != files) {
      throw wrong("summary", path, "expected " + files + " files, got " + counted);
    }
  }

  void deleteTree(Path path) {
    expectTrue("delete", path, () -> fs.delete(path, true));
  }

  void overwrite(Path path) {
    run("create", path, () -> fs.create(path, true).close());
  }

  public void write(Path path, int length) {
    run(
        "write",
        path,
        () -> {
          short replication = fs.getDefaultReplication(path);
          try (OutputStream out = fs.create(path, false, BUFFER_BYTES, replication, BLOCK_BYTES)) {
            out.write(new byte[length]);
          }
        });
  }

  public void mkdirs(Path path) {
    expectTrue("mkdirs", path, () -> fs.mkdirs(path));
  }

  void rename(Path from, Path to) {
    expectTrue("rename", from, () -> fs.rename(from, to));
  }

  void delete(Path path) {
    expectTrue("delete", path, () -> fs.delete(path, false));
  }

  static void expectFile(String operation, FileStatus status, long length) {
    if (!status.isFile()) {
      throw wrong(operation, status.getPath(), "expected a file");
    }
    expectLength(operation, status.getPath(), status.getLen(), length);
  }

  static void expectDirectory(String operation, FileStatus status) {
    if (!status.isDirectory()) {
      throw wrong(operation, status.getPath(), "expected a directory");
    }
  }

  static BenchFailure wrong(String operation, Path path, String fault) {
    return new BenchFailure("wrong answer to " + operation + " for " + path + ": " + fault);
  }

  private static void expectOneLocatedBlock(Path path, List<LocatedBlock> blocks) {
    if (blocks.size() != 1 || blocks.get(0).getLocations().length == 0) {
      throw wrong("open", path, "expected one block with a location, got " + blocks);
    }
  }

  private static void expectLength(String operation, Path path, long actual, long expected) {
    if (actual != expected) {
      throw wrong(operation, path, "expected " + expected + " bytes, got " + actual);
    }
  }

  private static void expectTrue(String operation, Path path, Query<Boolean> query) {
    if (!call(operation, path, query)) {
      throw wrong(operation, path, "it returned false");
    }
  }

  private static void run(String operation, Path path, Action action) {
    call(
        operation,
        path,
        () -> {
          action.run();
          return true;
        });
  }

  private static <T> T call(String operation, Path path, Query<T> query) {
    try {
      return query.ask();
    } catch (IOException e) {
      throw new BenchFailure(operation + " of " + path + " failed: " + e, e);
    }
  }

  private interface Query<T> {
    T ask() throws IOException;
  }

  private interface Action {
    void run() throws IOException;
  }
}
