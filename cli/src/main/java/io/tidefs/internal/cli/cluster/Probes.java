package io.tidefs.internal.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Secrets;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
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
}
