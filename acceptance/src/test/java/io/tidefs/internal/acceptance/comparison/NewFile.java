package io.tidefs.internal.acceptance.comparison;

import java.util.EnumSet;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.permission.FsPermission;

/** The arguments of a create. */
record NewFile(
    String path,
    FsPermission mode,
    EnumSet<CreateFlag> flags,
    boolean parents,
    short replication,
    long blockSize) {
  /** Small, so that files of several blocks are cheap. */
  static final int BLOCK_SIZE = 4096;

  static final int BUFFER_SIZE = 4096;

  static NewFile plain(String path) {
    return new NewFile(
        path, new FsPermission("755"), EnumSet.of(CreateFlag.CREATE), true, (short) 2, BLOCK_SIZE);
  }
}
