package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Fault;
import org.apache.hadoop.ipc.RemoteException;

/**
 * Failures as a NameNode would report them. The HDFS client unwraps them by class name. They must
 * all be remote: it would retry any other exception, and a retry up there is a new call.
 */
final class Faults {
  private static final String FS = "org.apache.hadoop.fs.";
  private static final String PROTOCOL = "org.apache.hadoop.hdfs.protocol.";

  private Faults() {}

  static RemoteException exception(Fault fault, String message) {
    return new RemoteException(className(fault), message);
  }

  static RemoteException notFound(String path) {
    return exception(Fault.NOT_FOUND, "File does not exist: " + path);
  }

  static RemoteException unsupported(String what) {
    return exception(Fault.UNSUPPORTED, "TideFS does not support " + what);
  }

  static String className(Fault fault) {
    return switch (fault) {
      case UNAVAILABLE, REFUSED, INTERNAL, TOO_LATE -> "java.io.IOException";
      case UNSUPPORTED -> "java.lang.UnsupportedOperationException";
      case ILLEGAL_ARGUMENT -> "org.apache.hadoop.HadoopIllegalArgumentException";
      case OUT_OF_RANGE -> "java.lang.IllegalArgumentException";
      case INVALID_PATH -> FS + "InvalidPathException";
      case NOT_FOUND -> "java.io.FileNotFoundException";
      case ALREADY_EXISTS -> FS + "FileAlreadyExistsException";
      case ACCESS_DENIED -> "org.apache.hadoop.security.AccessControlException";
      case PARENT_NOT_DIRECTORY -> FS + "ParentNotDirectoryException";
      case DIRECTORY_NOT_EMPTY -> FS + "PathIsNotEmptyDirectoryException";
      case NAME_TOO_LONG -> PROTOCOL + "FSLimitException$PathComponentTooLongException";
      case DIRECTORY_FULL -> PROTOCOL + "FSLimitException$MaxDirectoryItemsExceededException";
      case NAME_QUOTA -> PROTOCOL + "NSQuotaExceededException";
      case SPACE_QUOTA -> PROTOCOL + "DSQuotaExceededException";
      case NOT_A_DIRECTORY -> FS + "PathIsNotDirectoryException";
      case SAFE_MODE -> "org.apache.hadoop.hdfs.server.namenode.SafeModeException";
      case BEING_WRITTEN -> PROTOCOL + "AlreadyBeingCreatedException";
      case INVALID_ACL -> PROTOCOL + "AclException";
      case NO_SUCH_XATTR -> PROTOCOL + "XAttrNotFoundException";
      case BEING_RECOVERED -> PROTOCOL + "RecoveryInProgressException";
      case READ_ONLY_SNAPSHOT -> PROTOCOL + "SnapshotAccessControlException";
      case LEASE_LOST -> "org.apache.hadoop.hdfs.server.namenode.LeaseExpiredException";
    };
  }
}
