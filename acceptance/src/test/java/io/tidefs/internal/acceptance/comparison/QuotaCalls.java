package io.tidefs.internal.acceptance.comparison;

import java.util.Optional;
import org.apache.hadoop.fs.QuotaUsage;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;

/** Calls about quotas. {@link RestrictedCalls} brings space quotas within reach. */
final class QuotaCalls {
  private static final long KEEP = HdfsConstants.QUOTA_DONT_SET;
  private static final long CLEAR = HdfsConstants.QUOTA_RESET;

  private QuotaCalls() {}

  /** Leaves the root alone, whose name quota could not be cleared afterwards. */
  static Optional<Call> set(Picker pick) {
    String path = pick.directory();
    Caller caller = new Caller(pick.chance(85) ? User.SUPERUSER : pick.user(), Caller.Via.PROTOCOL);
    long names =
        pick.chance(50)
            ? 1 + pick.random().nextInt(12)
            : pick.oneOf(KEEP, CLEAR, CLEAR, 1000L, -5L);
    long space = pick.oneOf(KEEP, CLEAR, 1L << 60);
    Call call =
        Call.doing(
            caller,
            "setQuota(%s, %d, %d)".formatted(path, names, space),
            side -> side.nameNode(caller.user()).setQuota(path, names, space, null));
    return path.equals(Tree.ROOT) ? Optional.empty() : Optional.of(call.changing(path));
  }

  static Call usage(Picker pick) {
    String path = pick.chance(70) ? pick.directory() : pick.existing();
    Caller caller =
        new Caller(pick.chance(60) ? User.SUPERUSER : pick.userFor(path), Caller.Via.PROTOCOL);
    return Call.asking(
        caller,
        "getQuotaUsage(%s)".formatted(path),
        side -> {
          QuotaUsage usage = side.nameNode(caller.user()).getQuotaUsage(path);
          return "names=%d of %d, space=%d of %d"
              .formatted(
                  usage.getFileAndDirectoryCount(),
                  usage.getQuota(),
                  usage.getSpaceConsumed(),
                  usage.getSpaceQuota());
        });
  }
}
