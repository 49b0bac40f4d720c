package io.tidefs.internal.backup.hdfs;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.row.Block;

/** Those of {@code docs/limits.md} that an HDFS with other settings can have passed. */
final class Limits {
  static final int NAME_BYTES = Name.MAX_BYTES;
  static final int TEXT_BYTES = Table.MAX_TEXT_BYTES;
  static final int PATH_CHARS = 32_768;
  static final int CHILDREN = 1 << 20;
  static final int ACL_RULES = 64;
  static final int XATTR_BYTES = 16_384;
  static final int ORDINARY_XATTRS = 32;
  static final int OTHER_XATTRS = 8;
  static final int BLOCKS = 10_000;
  static final int REPLICATION = Block.MAX_LOCATIONS;

  private Limits() {}
}
