package io.tidefs.internal.acceptance.backup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.QuotaUsage;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;

/** All that a client can learn of a namespace without reading a file, as text by path. */
final class Portrait {
  private final DistributedFileSystem fs;
  private final Map<String, String> paths = new TreeMap<>();

  private Portrait(DistributedFileSystem fs) {
    this.fs = fs;
  }

  static Map<String, String> of(DistributedFileSystem fs) throws IOException {
    Portrait portrait = new Portrait(fs);
    portrait.add("/", fs.getClient().getFileInfo("/"));
    return portrait.paths;
  }

  private void add(String name, HdfsFileStatus status) throws IOException {
    Path path = new Path(name);
    QuotaUsage quota = fs.getQuotaUsage(path);
    List<Object> facts =
        new ArrayList<>(
            List.of(
                status.getFileId(),
                status.isDirectory(),
                status.getLen(),
                status.getReplication(),
                status.getBlockSize(),
                status.getModificationTime(),
                status.getAccessTime(),
                status.getPermission(),
                status.getChildrenNum(),
                status.getStoragePolicy(),
                ((FileStatus) status).hasAcl(),
                fs.getAclStatus(path),
                quota.toString(false)));
    new TreeMap<>(fs.getXAttrs(new Path("/.reserved/raw" + name)))
        .forEach((key, value) -> facts.add(key + "=" + HexFormat.of().formatHex(value)));
    if (status.isDirectory()) {
      for (HdfsFileStatus child :
          fs.getClient().listPaths(name, HdfsFileStatus.EMPTY_NAME, true).getPartialListing()) {
        add(child.getFullName(name), child);
      }
    } else {
      ((HdfsLocatedFileStatus) status)
          .getLocatedBlocks()
          .getLocatedBlocks()
          .forEach(block -> facts.add(block.getBlock() + "+" + block.getBlockSize()));
    }
    paths.put(name, facts.toString());
  }
}
