package io.tidefs.internal.bench;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/** An HDFS client with one flaw. */
final class FlawedFileSystem extends FilterFileSystem {
  enum Flaw {
    NONE,
    STALE_STAT,
    LOST_MODE,
    DOUBLED_DELETE,
    WRONG_BYTES,
    /** Not a lie: the first change of a mode is made, and then reported as an error. */
    LOST_REPLY
  }

  private final Flaw flaw;
  private final Map<Path, FileStatus> cache = new ConcurrentHashMap<>();
  private final AtomicBoolean replyLost = new AtomicBoolean();

  FlawedFileSystem(FileSystem honest, Flaw flaw) {
    super(honest);
    setConf(honest.getConf());
    this.flaw = flaw;
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus fresh = fs.getFileStatus(path);
    return flaw == Flaw.STALE_STAT ? cache.computeIfAbsent(path, first -> fresh) : fresh;
  }

  @Override
  public void setPermission(Path path, FsPermission permission) throws IOException {
    if (flaw == Flaw.LOST_MODE && fs.exists(path)) {
      return;
    }
    try {
      fs.setPermission(path, permission);
    } finally {
      loseFirstReply();
    }
  }

  private void loseFirstReply() throws IOException {
    if (flaw == Flaw.LOST_REPLY && !replyLost.getAndSet(true)) {
      throw new IOException("The change may or may not have been made");
    }
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (flaw == Flaw.DOUBLED_DELETE) {
      fs.delete(path, recursive);
    }
    return fs.delete(path, recursive);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    FSDataInputStream in = fs.open(path, bufferSize);
    if (flaw == Flaw.WRONG_BYTES) {
      in.seek(1);
    }
    return in;
  }

  /** The inherited one walks the tree, which is not atomic. */
  @Override
  public ContentSummary getContentSummary(Path path) throws IOException {
    return fs.getContentSummary(path);
  }
}
