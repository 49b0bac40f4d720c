package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Reply.DatanodeReport;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.util.DataChecksum;

/** The calls of {@code ClientProtocol} that are about the whole file system. */
final class ClusterCalls {
  // HDFS's defaults.
  private static final int BYTES_PER_CHECKSUM = 512;
  private static final int PACKET_BYTES = 64 * 1024;
  private static final int BUFFER_BYTES = 4096;
  private static final long NO_TRASH = 0;
  private static final String NO_KEY_PROVIDER = "";
  private static final byte HOT_STORAGE_POLICY = 7;

  private final Session session;

  ClusterCalls(Session session) {
    this.session = session;
  }

  public FsServerDefaults getServerDefaults() throws IOException {
    Reply.Defaults defaults = session.call(new Request.GetDefaults());
    return new FsServerDefaults(
        defaults.blockSize(),
        BYTES_PER_CHECKSUM,
        PACKET_BYTES,
        (short) defaults.replication(),
        BUFFER_BYTES,
        false,
        NO_TRASH,
        DataChecksum.Type.CRC32C,
        NO_KEY_PROVIDER,
        HOT_STORAGE_POLICY);
  }

  /** Capacity, used and remaining. The client reports the counts that would follow as unknown. */
  public long[] getStats() throws IOException {
    List<DatanodeReport> live = nodes().filter(DatanodeReport::alive).toList();
    return new long[] {
      live.stream().mapToLong(DatanodeReport::capacity).sum(),
      live.stream().mapToLong(DatanodeReport::used).sum(),
      live.stream().mapToLong(DatanodeReport::remaining).sum()
    };
  }

  public DatanodeInfo[] getDatanodeReport(DatanodeReportType type) throws IOException {
    return nodes()
        .filter(
            node ->
                type == DatanodeReportType.ALL
                    || type == (node.alive() ? DatanodeReportType.LIVE : DatanodeReportType.DEAD))
        .map(
            node ->
                HadoopTypes.datanode(node.address())
                    .setCapacity(node.capacity())
                    .setDfsUsed(node.used())
                    .setBlockPoolUsed(node.used())
                    .setRemaining(node.remaining())
                    .setLastUpdate(node.lastHeartbeat())
                    .build())
        .toArray(DatanodeInfo[]::new);
  }

  public void msync() {
    // Every read already sees every change that was acknowledged before it.
  }

  private Stream<DatanodeReport> nodes() throws IOException {
    return session.call(new Request.GetDatanodes()).nodes().stream();
  }
}
