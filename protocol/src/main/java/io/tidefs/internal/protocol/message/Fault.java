package io.tidefs.internal.protocol.message;

/** Why a call failed. The client gives each the exception class that HDFS would have used. */
public enum Fault {
  /** The instance could not finish the call, which may have taken effect. Send it again. */
  UNAVAILABLE,
  /** A refusal for which HDFS has no class of its own. */
  REFUSED,
  INTERNAL,
  UNSUPPORTED,
  ILLEGAL_ARGUMENT,
  OUT_OF_RANGE,
  INVALID_PATH,
  NOT_FOUND,
  ALREADY_EXISTS,
  ACCESS_DENIED,
  PARENT_NOT_DIRECTORY,
  DIRECTORY_NOT_EMPTY,
  NAME_TOO_LONG,
  DIRECTORY_FULL,
  NAME_QUOTA,
  SPACE_QUOTA,
  NOT_A_DIRECTORY,
  SAFE_MODE,
  BEING_WRITTEN,
  BEING_RECOVERED,
  LEASE_LOST,
  READ_ONLY_SNAPSHOT,
  INVALID_ACL,
  NO_SUCH_XATTR,
  /** A mutation of a forgotten era. It was not run now, but an earlier attempt may have been. */
  TOO_LATE
}
