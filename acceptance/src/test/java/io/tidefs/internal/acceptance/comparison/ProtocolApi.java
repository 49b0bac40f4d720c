package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** Shows what the other two hide: nulls, pages, and exceptions that they unwrap or swallow. */
record ProtocolApi(ClientProtocol nameNode) implements Api {
  @Override
  public boolean mkdirs(String path, FsPermission mode, boolean parents) throws IOException {
    return nameNode.mkdirs(path, mode, parents);
  }

  @Override
  public void rename(String source, String target, Rename... options) throws IOException {
    nameNode.rename2(source, target, options);
  }

  @Override
  public boolean delete(String path, boolean recursive) throws IOException {
    return nameNode.delete(path, recursive);
  }

  @Override
  public void setPermission(String path, FsPermission mode) throws IOException {
    nameNode.setPermission(path, mode);
  }

  @Override
  public void setOwner(String path, String owner, String group) throws IOException {
    nameNode.setOwner(path, owner, group);
  }

  @Override
  public void setTimes(String path, long mtime, long atime) throws IOException {
    nameNode.setTimes(path, mtime, atime);
  }

  @Override
  public boolean setReplication(String path, short replication) throws IOException {
    return nameNode.setReplication(path, replication);
  }

  @Override
  public void access(String path, FsAction action) throws IOException {
    nameNode.checkAccess(path, action);
  }

  @Override
  public FileStatus stat(String path) throws IOException {
    return (FileStatus) nameNode.getFileInfo(path);
  }

  @Override
  public Object list(String path, boolean located) throws IOException {
    return nameNode.getListing(path, HdfsFileStatus.EMPTY_NAME, located);
  }

  @Override
  public Object blockLocations(String path, long offset, long length) throws IOException {
    return nameNode.getBlockLocations(path, offset, length);
  }

  @Override
  public ContentSummary contentSummary(String path) throws IOException {
    return nameNode.getContentSummary(path);
  }

  @Override
  public FsServerDefaults serverDefaults() throws IOException {
    return nameNode.getServerDefaults();
  }

  @Override
  public FsStatus statistics() throws IOException {
    long[] stats = nameNode.getStats();
    return new FsStatus(
        stats[ClientProtocol.GET_STATS_CAPACITY_IDX],
        stats[ClientProtocol.GET_STATS_USED_IDX],
        stats[ClientProtocol.GET_STATS_REMAINING_IDX]);
  }
}
