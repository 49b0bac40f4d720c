package io.tidefs.internal.cli.cluster;

import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT;
import static org.apache.hadoop.hdfs.DFSConfigKeys.DFS_DATANODE_ROUND_ROBIN_VOLUME_CHOOSING_POLICY_ADDITIONAL_AVAILABLE_SPACE_DEFAULT;

import java.io.File;
import java.util.Optional;

/** Names a lack of space, which the parts that fail for it often do not. */
final class DiskSpace {
  private static final long FULL_MB = 16;
  private static final long FOR_A_BLOCK_MB =
      (DFS_BLOCK_SIZE_DEFAULT
              + DFS_DATANODE_ROUND_ROBIN_VOLUME_CHOOSING_POLICY_ADDITIONAL_AVAILABLE_SPACE_DEFAULT)
          >> 20;

  private DiskSpace() {}

  /** A sentence about the cluster's disk, if it has too little room to write a file. */
  static Optional<String> shortage(ClusterDirectory directory) {
    File disk = (directory.data().toFile().exists() ? directory.data() : directory.root()).toFile();
    long freeMb = disk.getUsableSpace() >> 20;
    if (disk.getTotalSpace() == 0 || freeMb >= FOR_A_BLOCK_MB) {
      return Optional.empty();
    }
    String state =
        freeMb < FULL_MB
            ? "is full"
            : "has %s MB free, and a DataNode needs %s MB to take a block"
                .formatted(freeMb, FOR_A_BLOCK_MB);
    return Optional.of("The disk of " + directory.root() + " " + state + ".");
  }
}
