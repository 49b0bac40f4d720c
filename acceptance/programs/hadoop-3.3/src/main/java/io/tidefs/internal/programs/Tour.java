package io.tidefs.internal.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.util.VersionInfo;

/** Makes the everyday calls in the directory that its argument names, and prints what it saw. */
public final class Tour {
  private Tour() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Path directory = new Path(args[0]);
    Path draft = new Path(directory, "draft");
    Path file = new Path(directory, "file");
    System.out.println(VersionInfo.getVersion());
    try (DistributedFileSystem fs = connect()) {
      try (FSDataOutputStream out = fs.create(draft)) {
        out.write("one".getBytes(UTF_8));
        out.hsync();
        System.out.println("flushed " + read(fs, draft));
        System.out.println("renewed " + fs.getClient().renewLease());
      }
      System.out.println("renamed " + fs.rename(draft, file));
      try (FSDataOutputStream out = fs.append(file)) {
        out.write(" two".getBytes(UTF_8));
      }
      System.out.println("appended " + read(fs, file));
      fs.modifyAclEntries(file, AclEntry.parseAclSpec("user:ann:r--", true));
      System.out.println("acl " + fs.getAclStatus(file).getEntries());
      fs.setXAttr(file, "user.tag", "blue".getBytes(UTF_8));
      System.out.println("tag " + new String(fs.getXAttr(file, "user.tag"), UTF_8));
      System.out.println("listed " + fs.listFiles(directory, true).next().getLen());
      System.out.println("summed " + fs.getContentSummary(directory).getLength());
      System.out.println("checksum " + fs.getFileChecksum(file).getLength());
      fs.truncate(file, 3);
      awaitClosed(fs, file);
      System.out.println("truncated " + read(fs, file));
      System.out.println("recovered " + takeFromItsWriter(fs, draft));
      System.out.println("deleted " + fs.delete(directory, true));
      try {
        read(fs, file);
      } catch (FileNotFoundException expected) {
        System.out.println("gone");
      }
    }
  }

  private static DistributedFileSystem connect() throws IOException {
    return (DistributedFileSystem) FileSystem.newInstance(new Configuration());
  }

  private static String takeFromItsWriter(DistributedFileSystem fs, Path file)
      throws IOException, InterruptedException {
    DistributedFileSystem writer = connect();
    FSDataOutputStream out = writer.create(file);
    out.write("left open".getBytes(UTF_8));
    out.hflush();
    fs.recoverLease(file);
    awaitClosed(fs, file);
    writer.getClient().closeAllFilesBeingWritten(true);
    return read(fs, file);
  }

  private static void awaitClosed(DistributedFileSystem fs, Path file)
      throws IOException, InterruptedException {
    while (!fs.isFileClosed(file)) {
      Thread.sleep(200);
    }
  }

  private static String read(FileSystem fs, Path file) throws IOException {
    try (InputStream in = fs.open(file)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
