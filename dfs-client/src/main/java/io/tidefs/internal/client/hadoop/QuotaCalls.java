package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import org.apache.hadoop.fs.QuotaUsage;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.jspecify.annotations.Nullable;

/** The calls of {@code ClientProtocol} with which an administrator holds writers back. */
final class QuotaCalls {
  private final Session session;

  QuotaCalls(Session session) {
    this.session = session;
  }

  /** HDFS gives the root, and only the root, a name quota that can never be reached. */
  static long nameQuotaOf(FsPath path, Reply.Summary summary) {
    return path.isRoot() && summary.nameQuota() < 0 ? Long.MAX_VALUE : summary.nameQuota();
  }

  public void setQuota(String src, long names, long space, @Nullable StorageType type)
      throws IOException {
    if (type != null) {
      throw Faults.unsupported("quotas by storage type");
    }
    session.call(new Request.SetQuota(session.pathToChange(src), names, space));
  }

  public QuotaUsage getQuotaUsage(String src) throws IOException {
    FsPath path = path(src);
    Reply.Summary summary = session.call(new Request.GetQuotaUsage(path));
    return new QuotaUsage.Builder()
        .fileAndDirectoryCount(summary.files() + summary.directories())
        .spaceConsumed(summary.spaceConsumed())
        .quota(nameQuotaOf(path, summary))
        .spaceQuota(summary.spaceQuota())
        .build();
  }

  public boolean setSafeMode(SafeModeAction action, boolean onlyIfActive) throws IOException {
    return session
        .call(
            action == SafeModeAction.SAFEMODE_GET
                ? new Request.GetSafeMode()
                : new Request.SetSafeMode(action == SafeModeAction.SAFEMODE_ENTER))
        .value();
  }
}
