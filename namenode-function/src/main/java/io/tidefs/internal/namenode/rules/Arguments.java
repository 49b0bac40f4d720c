package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Request;

/** The faults that HDFS finds in a mutation before it looks at anything else, even safe mode. */
final class Arguments {
  private Arguments() {}

  static void check(Request<?> request, Permissions permissions) {
    if (request instanceof Request.Mkdirs) {
      Limits.checkNewPath(request.path());
    } else if (request instanceof Request.Create) {
      Limits.checkNewPath(request.path());
      Limits.checkNotReserved(request.path());
    } else if (request instanceof Request.Rename rename) {
      Limits.checkNewPath(rename.target());
    } else if (request instanceof Request.StrictRename rename) {
      Limits.checkNewPath(rename.target());
    } else if (request instanceof Request.Truncate truncate && truncate.length() < 0) {
      throw new Refusal(
          Fault.ILLEGAL_ARGUMENT, "Cannot truncate to the length " + truncate.length());
    } else if (request instanceof Request.SetQuota) {
      permissions.requireSuperuser();
    }
  }
}
