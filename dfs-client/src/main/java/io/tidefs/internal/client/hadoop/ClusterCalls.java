package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.util.DataChecksum;

/** The calls of {@code ClientProtocol} that are about the whole file system. */
final class ClusterCalls {
  // HDFS's defaults.
  private static final int BYTES_PER_CHECKSUM = 512;
  private static final int PACKET_BYTES = 64 * 1024;
  private static final int BUFFER_BYTES = 4096;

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
        defaults.trashMinutes(),
        DataChecksum.Type.CRC32C,
        NO_KEY_PROVIDER,
        HOT_STORAGE_POLICY);
  }

  public void msync() {
    // Every read already sees every change that was acknowledged before it.
  }
}
