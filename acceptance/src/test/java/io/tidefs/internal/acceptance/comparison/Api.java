package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;

/** The calls that each of Hadoop's three interfaces has in some form. */
interface Api {
  boolean mkdirs(String path, FsPermission mode, boolean parents) throws IOException;

  void rename(String source, String target, Rename... options) throws IOException;

  boolean delete(String path, boolean recursive) throws IOException;

  void setPermission(String path, FsPermission mode) throws IOException;

  void setOwner(String path, String owner, String group) throws IOException;

  void setTimes(String path, long mtime, long atime) throws IOException;

  boolean setReplication(String path, short replication) throws IOException;

  void access(String path, FsAction action) throws IOException;

  FileStatus stat(String path) throws IOException;

  Object list(String path, boolean located) throws IOException;

  Object blockLocations(String path, long offset, long length) throws IOException;

  ContentSummary contentSummary(String path) throws IOException;

  FsServerDefaults serverDefaults() throws IOException;

  FsStatus statistics() throws IOException;
}
