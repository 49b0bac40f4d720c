package io.tidefs.internal.acceptance.contract;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.AbstractFSContract;
import org.apache.hadoop.fs.contract.hdfs.HDFSContract;

/** TideFS, held to the options that HDFS declares for itself. */
final class TideFsContract extends AbstractFSContract {
  private final FileSystem fs;

  TideFsContract(Configuration conf, FileSystem fs) {
    super(conf);
    addConfResource(HDFSContract.CONTRACT_HDFS_XML);
    this.fs = fs;
  }

  @Override
  public FileSystem getTestFileSystem() {
    return fs;
  }

  @Override
  public String getScheme() {
    return fs.getScheme();
  }

  @Override
  public Path getTestPath() {
    return new Path("/test");
  }
}
