package io.tidefs.internal.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Secrets;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.zookeeper.client.ConnectStringParser;

/** Ways to tell that a part is serving. */
final class Probes {
  private static final int CONNECT_TIMEOUT_MILLIS = 3000;

  private Probes() {}

  static boolean listens(String host, int port) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(host, port), CONNECT_TIMEOUT_MILLIS);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  static boolean anyListens(String zooKeeperHosts) {
    return new ConnectStringParser(zooKeeperHosts)
        .getServerAddresses().stream()
            .anyMatch(server -> listens(server.getHostString(), server.getPort()));
  }

  /** A client of its own, as the superuser. */
  static DistributedFileSystem connect(ClusterDirectory directory) throws IOException {
    Configuration conf = HadoopFiles.read(directory.conf());
    // Enough for a cold start on a busy machine, and all that a broken function can waste.
    conf.set(Settings.CALL_TIMEOUT.name(), "60s");
    // DataNodes that a lower --datanodes has just stopped are still offered for a while.
    conf.setInt(HdfsClientConfigKeys.BlockWrite.RETRIES_KEY, ClusterOptions.MAX_DATANODES);
    try {
      return (DistributedFileSystem)
          FileSystem.newInstance(FileSystem.getDefaultUri(conf), conf, LocalCluster.owner());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("Interrupted.", e);
    }
  }

  /** Whether the DataNode on this port has sent a heartbeat since then. */
  static boolean hasHeartbeat(DistributedFileSystem fs, int port, long sinceMillis)
      throws IOException {
    return Stream.of(fs.getDataNodeStats(DatanodeReportType.LIVE))
        .anyMatch(
            node ->
                node.getXferPort() == port
                    && node.getLastUpdate() >= sinceMillis
                    && node.getCapacity() > 0);
  }

  /** Writes a small file, reads it back and deletes it. */
  static void writeFile(FileSystem fs) throws IOException {
    Path file = new Path("/.tidefs-up-" + Secrets.generate());
    byte[] content = file.getName().getBytes(UTF_8);
    try {
      try (OutputStream out = fs.create(file, false)) {
        out.write(content);
      }
      try (InputStream in = fs.open(file)) {
        if (!Arrays.equals(in.readAllBytes(), content)) {
          throw new IOException("it came back with other bytes");
        }
      }
    } finally {
      fs.delete(file, false);
    }
  }

  /** Makes the commonest calls, and loads the shell, so that their classes can be recorded. */
  static void rehearse(DistributedFileSystem fs) throws IOException {
    Path folder = new Path("/.tidefs-up-" + Secrets.generate());
    Path file = new Path(folder, "moved");
    try {
      fs.mkdirs(folder);
      fs.create(new Path(folder, "new")).close();
      fs.rename(new Path(folder, "new"), file);
      fs.setPermission(file, FsPermission.getFileDefault());
      fs.exists(new Path(folder, "absent"));
      fs.listStatus(folder);
      fs.listLocatedStatus(folder).next();
      fs.getContentSummary(folder);
      // This prints nothing, and leaves no client of the cluster in Hadoop's cache.
      new FsShell(fs.getConf()).run(new String[] {"-test", "-d", "file:///"});
    } finally {
      fs.delete(folder, true);
    }
  }
}
