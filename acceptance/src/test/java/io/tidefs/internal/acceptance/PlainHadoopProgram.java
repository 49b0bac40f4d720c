package io.tidefs.internal.acceptance;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * A program that knows only Hadoop. It runs in a JVM of its own, and neither closes the file system
 * nor calls {@code System.exit}.
 */
final class PlainHadoopProgram {
  private PlainHadoopProgram() {}

  public static void main(String[] args) throws IOException {
    FileSystem fs = FileSystem.get(new Configuration());
    System.out.println(fs.getUri());
    Path remote = new Path(args[1]);
    Path local = new Path("file", null, args[2]);
    if (args[0].equals("store")) {
      Path incoming = remote.suffix(".incoming");
      fs.copyFromLocalFile(local, incoming);
      System.out.println("renamed " + fs.rename(incoming, remote));
      fs.setPermission(remote, new FsPermission("750"));
    } else {
      System.out.println("mode " + fs.getFileStatus(remote).getPermission());
      System.out.println("children " + fs.listStatus(remote).length);
      System.out.println("bytes " + fs.getContentSummary(remote).getLength());
      fs.copyToLocalFile(false, remote, local, true);
      System.out.println("deleted " + fs.delete(remote, true));
    }
  }
}
