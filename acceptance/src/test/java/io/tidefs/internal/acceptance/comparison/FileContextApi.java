package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.Options.CreateOpts;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.functional.RemoteIterators;

record FileContextApi(FileContext context) implements StreamApi {
  @Override
  public FSDataOutputStream create(NewFile file) throws IOException {
    return context.create(
        new Path(file.path()),
        file.flags(),
        CreateOpts.perms(file.mode()),
        file.parents() ? CreateOpts.createParent() : CreateOpts.donotCreateParent(),
        CreateOpts.repFac(file.replication()),
        CreateOpts.blockSize(file.blockSize()));
  }

  @Override
  public FSDataInputStream open(String path) throws IOException {
    return context.open(new Path(path));
  }

  @Override
  public boolean mkdirs(String path, FsPermission mode, boolean parents) throws IOException {
    context.mkdir(new Path(path), mode, parents);
    return true;
  }

  @Override
  public void rename(String source, String target, Rename... options) throws IOException {
    context.rename(new Path(source), new Path(target), options);
  }

  @Override
  public boolean delete(String path, boolean recursive) throws IOException {
    return context.delete(new Path(path), recursive);
  }

  @Override
  public void setPermission(String path, FsPermission mode) throws IOException {
    context.setPermission(new Path(path), mode);
  }

  @Override
  public void setOwner(String path, String owner, String group) throws IOException {
    context.setOwner(new Path(path), owner, group);
  }

  @Override
  public void setTimes(String path, long mtime, long atime) throws IOException {
    context.setTimes(new Path(path), mtime, atime);
  }

  @Override
  public boolean setReplication(String path, short replication) throws IOException {
    return context.setReplication(new Path(path), replication);
  }

  @Override
  public void access(String path, FsAction action) throws IOException {
    context.access(new Path(path), action);
  }

  @Override
  public FileStatus stat(String path) throws IOException {
    return context.getFileLinkStatus(new Path(path));
  }

  @Override
  public Object list(String path, boolean located) throws IOException {
    return located
        ? RemoteIterators.toList(context.listLocatedStatus(new Path(path)))
        : RemoteIterators.toList(context.listStatus(new Path(path)));
  }

  @Override
  public Object blockLocations(String path, long offset, long length) throws IOException {
    return context.getFileBlockLocations(new Path(path), offset, length);
  }

  @Override
  public ContentSummary contentSummary(String path) throws IOException {
    return context.util().getContentSummary(new Path(path));
  }

  @Override
  public FsServerDefaults serverDefaults() throws IOException {
    return context.getServerDefaults(new Path("/"));
  }

  @Override
  public FsStatus statistics() throws IOException {
    return context.getFsStatus(null);
  }
}
