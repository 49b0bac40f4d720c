package io.tidefs.internal.bench.chaos;

import static io.tidefs.internal.bench.history.Outcome.Plain.DONE;
import static io.tidefs.internal.bench.history.Outcome.Plain.FALSE;
import static io.tidefs.internal.bench.history.Outcome.Plain.NOT_FOUND;
import static io.tidefs.internal.bench.history.Outcome.Plain.REFUSED;

import io.tidefs.internal.bench.history.Kind;
import io.tidefs.internal.bench.history.Operation;
import io.tidefs.internal.bench.history.Operation.Create;
import io.tidefs.internal.bench.history.Operation.Delete;
import io.tidefs.internal.bench.history.Operation.ListStatus;
import io.tidefs.internal.bench.history.Operation.Mkdirs;
import io.tidefs.internal.bench.history.Operation.Rename;
import io.tidefs.internal.bench.history.Operation.SetMode;
import io.tidefs.internal.bench.history.Operation.Stat;
import io.tidefs.internal.bench.history.Outcome;
import io.tidefs.internal.bench.history.Outcome.Entry;
import io.tidefs.internal.bench.history.Outcome.Listing;
import io.tidefs.internal.bench.history.Outcome.Status;
import io.tidefs.internal.bench.history.Outcome.Summary;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.AlreadyBeingCreatedException;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;

/** Makes the model's operations on an HDFS client whose umask is 0. */
public final class HadoopOperations {
  static final int BUFFER_BYTES = 4096;
  private static final short REPLICAS = 1;
  static final int BLOCK_BYTES = 1 << 20;

  private HadoopOperations() {}

  /**
   * Returns what the file system answered, be it a refusal.
   *
   * @param opened takes the stream of a new file, since closing it is a call of its own
   * @throws IOException if there was no answer, which leaves the operation in doubt
   */
  public static Outcome perform(FileSystem fs, Operation operation, Consumer<Closeable> opened)
      throws IOException {
    try {
      return attempt(fs, operation, opened);
    } catch (IOException e) {
      return answerIn(e).orElseThrow(() -> e);
    }
  }

  /** What an exception says about the namespace, unless it says only that the call failed. */
  static Optional<Outcome> answerIn(IOException e) {
    IOException cause = e instanceof RemoteException remote ? remote.unwrapRemoteException() : e;
    if (cause instanceof FileNotFoundException) {
      return Optional.of(NOT_FOUND);
    }
    return isRefusal(cause) ? Optional.of(REFUSED) : Optional.empty();
  }

  private static boolean isRefusal(IOException e) {
    return e instanceof FileAlreadyExistsException
        || e instanceof AlreadyBeingCreatedException
        || e instanceof ParentNotDirectoryException
        || e instanceof PathIsNotEmptyDirectoryException
        // Outside of creating, this is how HDFS reports a file among the ancestors.
        || e instanceof AccessControlException;
  }

  private static Outcome attempt(FileSystem fs, Operation operation, Consumer<Closeable> opened)
      throws IOException {
    Path path = new Path(operation.path());
    if (operation instanceof Mkdirs mkdirs) {
      return fs.mkdirs(path, permission(mkdirs.mode())) ? DONE : FALSE;
    } else if (operation instanceof Create create) {
      opened.accept(create(fs, path, create));
      return DONE;
    } else if (operation instanceof Rename rename) {
      return fs.rename(path, new Path(rename.target())) ? DONE : FALSE;
    } else if (operation instanceof Delete delete) {
      return fs.delete(path, delete.recursive()) ? DONE : FALSE;
    } else if (operation instanceof SetMode set) {
      fs.setPermission(path, permission(set.mode()));
      return DONE;
    } else if (operation instanceof Stat) {
      FileStatus status = fs.getFileStatus(path);
      return new Status(kind(status), mode(status), ((HdfsFileStatus) status).getChildrenNum());
    } else if (operation instanceof ListStatus) {
      return list(fs, path);
    }
    ContentSummary summary = fs.getContentSummary(path);
    return new Summary(summary.getFileCount(), summary.getDirectoryCount());
  }

  private static Closeable create(FileSystem fs, Path path, Create create) throws IOException {
    FsPermission mode = permission(create.mode());
    return create.createParents()
        ? fs.create(path, mode, create.overwrite(), BUFFER_BYTES, REPLICAS, BLOCK_BYTES, null)
        : fs.createNonRecursive(
            path, mode, create.overwrite(), BUFFER_BYTES, REPLICAS, BLOCK_BYTES, null);
  }

  private static Listing list(FileSystem fs, Path path) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (FileStatus status : fs.listStatus(path)) {
      boolean itself = status.getPath().depth() == path.depth();
      entries.add(new Entry(itself ? "" : status.getPath().getName(), kind(status), mode(status)));
    }
    return new Listing(entries);
  }

  private static Kind kind(FileStatus status) {
    return status.isDirectory() ? Kind.DIRECTORY : Kind.FILE;
  }

  private static int mode(FileStatus status) {
    return status.getPermission().toShort();
  }

  private static FsPermission permission(int mode) {
    return new FsPermission((short) mode);
  }
}
