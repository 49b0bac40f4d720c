package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/** The calls of {@code ClientProtocol} that change the tree or an inode's attributes. */
final class NamespaceCalls {
  private final Session session;

  NamespaceCalls(Session session) {
    this.session = session;
  }

  public boolean mkdirs(String src, FsPermission masked, boolean createParent) throws IOException {
    session.call(
        new Request.Mkdirs(
            session.pathToChange(src),
            masked.toShort(),
            createParent,
            HadoopTypes.unmaskedMode(masked)));
    return true;
  }

  public boolean rename(String src, String dst) throws IOException {
    return session
        .call(new Request.Rename(session.pathToChange(src), session.pathToChange(dst)))
        .value();
  }

  public void rename2(String src, String dst, Options.Rename @Nullable ... options)
      throws IOException {
    List<Options.Rename> chosen = options == null ? List.of() : Arrays.asList(options);
    session.call(
        new Request.StrictRename(
            session.pathToChange(src),
            session.pathToChange(dst),
            chosen.contains(Options.Rename.OVERWRITE),
            chosen.contains(Options.Rename.TO_TRASH)));
  }

  public boolean delete(String src, boolean recursive) throws IOException {
    return session.call(new Request.Delete(session.pathToChange(src), recursive)).value();
  }

  public void setPermission(String src, FsPermission permission) throws IOException {
    session.call(new Request.SetPermission(session.pathToChange(src), permission.toShort()));
  }

  public void setOwner(String src, @Nullable String owner, @Nullable String group)
      throws IOException {
    session.call(new Request.SetOwner(session.pathToChange(src), owner, group));
  }

  public void setTimes(String src, long mtime, long atime) throws IOException {
    session.call(new Request.SetTimes(session.pathToChange(src), mtime, atime));
  }

  public boolean setReplication(String src, short replication) throws IOException {
    return session.call(new Request.SetReplication(session.pathToChange(src), replication)).value();
  }
}
