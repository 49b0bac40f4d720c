package io.tidefs.internal.bench;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk, without the {@code chmod} process that Hadoop forks for each new entry. */
public class QuickLocalFileSystem extends RawLocalFileSystem {
  public QuickLocalFileSystem() throws IOException {
    initialize(URI.create("file:///"), new Configuration(false));
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
