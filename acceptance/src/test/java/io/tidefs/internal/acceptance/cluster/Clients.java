package io.tidefs.internal.acceptance.cluster;

import java.io.IOException;
import java.security.PrivilegedExceptionAction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.UserGroupInformation;

/** Opens clients that share nothing through Hadoop's cache. Their callers close them. */
public final class Clients {
  private Clients() {}

  public static DistributedFileSystem connect(Configuration conf) throws IOException {
    return (DistributedFileSystem) FileSystem.newInstance(conf);
  }

  public static DistributedFileSystem connectAs(UserGroupInformation user, Configuration conf)
      throws IOException, InterruptedException {
    return user.doAs((PrivilegedExceptionAction<DistributedFileSystem>) () -> connect(conf));
  }
}
