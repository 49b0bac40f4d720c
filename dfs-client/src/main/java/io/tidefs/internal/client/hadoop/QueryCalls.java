package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Status;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.jspecify.annotations.Nullable;

/** The calls of {@code ClientProtocol} that ask about a path. */
final class QueryCalls {
  private final Session session;

  QueryCalls(Session session) {
    this.session = session;
  }

  public @Nullable HdfsFileStatus getFileInfo(String src) throws IOException {
    return stat(src, false);
  }

  /** The same as {@link #getFileInfo}, there being no symbolic links. */
  public @Nullable HdfsFileStatus getFileLinkInfo(String src) throws IOException {
    return stat(src, false);
  }

  public @Nullable HdfsLocatedFileStatus getLocatedFileInfo(String src, boolean needBlockToken)
      throws IOException {
    return (HdfsLocatedFileStatus) stat(src, true);
  }

  /**
   * The count of remaining entries says only whether there are any, which is all that it is for.
   */
  public @Nullable DirectoryListing getListing(String src, byte[] startAfter, boolean needLocation)
      throws IOException {
    Reply.Page page =
        session.call(new Request.Listing(path(src), Name.wrap(startAfter.clone()), needLocation));
    List<Status> entries = page.entries();
    if (entries == null) {
      return null;
    }
    HdfsFileStatus[] statuses = new HdfsFileStatus[entries.size()];
    Arrays.setAll(statuses, i -> HadoopTypes.status(entries.get(i)));
    return new DirectoryListing(statuses, page.more() ? 1 : 0);
  }

  public LocatedBlocks getBlockLocations(String src, long offset, long length) throws IOException {
    return HadoopTypes.blocks(
        session.call(new Request.Locate(path(src), offset, length, session.localAddress())));
  }

  public boolean isFileClosed(String src) throws IOException {
    return session.call(new Request.IsClosed(path(src))).value();
  }

  public long getPreferredBlockSize(String src) throws IOException {
    Status status = session.call(new Request.Stat(path(src), false)).status();
    if (status == null) {
      // A stat hides from a superuser that the path leads through a file, and this call does not.
      checkAccess(src, FsAction.NONE);
    }
    if (status == null || status.directory()) {
      throw Faults.notFound(src);
    }
    return status.blockSize();
  }

  public void checkAccess(String src, FsAction mode) throws IOException {
    int access =
        (mode.implies(FsAction.READ) ? 4 : 0)
            | (mode.implies(FsAction.WRITE) ? 2 : 0)
            | (mode.implies(FsAction.EXECUTE) ? 1 : 0);
    session.call(new Request.CheckAccess(path(src), access));
  }

  public ContentSummary getContentSummary(String src) throws IOException {
    FsPath path = path(src);
    Reply.Summary summary = session.call(new Request.Summarize(path));
    return new ContentSummary.Builder()
        .length(summary.length())
        .fileCount(summary.files())
        .directoryCount(summary.directories())
        .spaceConsumed(summary.spaceConsumed())
        .quota(QuotaCalls.nameQuotaOf(path, summary))
        .spaceQuota(summary.spaceQuota())
        .erasureCodingPolicy(summary.directories() == 0 ? "Replicated" : "")
        .build();
  }

  private @Nullable HdfsFileStatus stat(String src, boolean located) throws IOException {
    Status status = session.call(new Request.Stat(path(src), located)).status();
    return status == null ? null : HadoopTypes.status(status);
  }
}
