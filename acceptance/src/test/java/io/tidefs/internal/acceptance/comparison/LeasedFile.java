package io.tidefs.internal.acceptance.comparison;

import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.jspecify.annotations.Nullable;

/**
 * A file that was created with no stream behind it.
 *
 * @param block a block that was added to it, and to which nothing is ever written
 */
record LeasedFile(User user, String createdAt, long fileId, @Nullable ExtendedBlock block) {
  LeasedFile withBlock(@Nullable ExtendedBlock now) {
    return new LeasedFile(user, createdAt, fileId, now);
  }
}
