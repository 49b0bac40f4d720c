package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.util.functional.RemoteIterators;

record FileSystemApi(DistributedFileSystem fs) implements StreamApi {
  @Override
  public FSDataOutputStream create(NewFile file) throws IOException {
    Path path = new Path(file.path());
    int buffer = NewFile.BUFFER_SIZE;
    return file.parents()
        ? fs.create(
            path, file.mode(), file.flags(), buffer, file.replication(), file.blockSize(), null)
        : fs.createNonRecursive(
            path,
            file.mode(),
            file.flags().clone(),
            buffer,
            file.replication(),
            file.blockSize(),
            null);
  }

  @Override
  public FSDataInputStream open(String path) throws IOException {
    return fs.open(new Path(path));
  }

  @Override
  public boolean mkdirs(String path, FsPermission mode, boolean parents) throws IOException {
    return parents ? fs.mkdirs(new Path(path), mode) : fs.mkdir(new Path(path), mode);
  }

  @Override
  public void rename(String source, String target, Rename... options) throws IOException {
    fs.rename(new Path(source), new Path(target), options);
  }

  @Override
  public boolean delete(String path, boolean recursive) throws IOException {
    return fs.delete(new Path(path), recursive);
  }

  @Override
  public void setPermission(String path, FsPermission mode) throws IOException {
    fs.setPermission(new Path(path), mode);
  }

  @Override
  public void setOwner(String path, String owner, String group) throws IOException {
    fs.setOwner(new Path(path), owner, group);
  }

  @Override
  public void setTimes(String path, long mtime, long atime) throws IOException {
    fs.setTimes(new Path(path), mtime, atime);
  }

  @Override
  public boolean setReplication(String path, short replication) throws IOException {
    return fs.setReplication(new Path(path), replication);
  }

  @Override
  public void access(String path, FsAction action) throws IOException {
    fs.access(new Path(path), action);
  }

  @Override
  public FileStatus stat(String path) throws IOException {
    return fs.getFileStatus(new Path(path));
  }

  @Override
  public Object list(String path, boolean located) throws IOException {
    return located
        ? RemoteIterators.toList(fs.listLocatedStatus(new Path(path)))
        : fs.listStatus(new Path(path));
  }

  @Override
  public Object blockLocations(String path, long offset, long length) throws IOException {
    return fs.getFileBlockLocations(new Path(path), offset, length);
  }

  @Override
  public ContentSummary contentSummary(String path) throws IOException {
    return fs.getContentSummary(new Path(path));
  }

  @Override
  public FsServerDefaults serverDefaults() throws IOException {
    return fs.getServerDefaults();
  }

  @Override
  public FsStatus statistics() throws IOException {
    return fs.getStatus();
  }
}
