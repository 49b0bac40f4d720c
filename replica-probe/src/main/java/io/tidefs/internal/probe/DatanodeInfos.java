package io.tidefs.internal.probe;

import io.tidefs.internal.protocol.message.DatanodeAddress;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** Names a DataNode in the way that DataNodes understand. */
public final class DatanodeInfos {
  private DatanodeInfos() {}

  public static DatanodeInfo of(DatanodeAddress node) {
    return new DatanodeInfo.DatanodeInfoBuilder()
        .setNodeID(
            new DatanodeID(
                node.ip(),
                node.hostName(),
                node.uuid(),
                node.transferPort(),
                node.httpPort(),
                node.httpsPort(),
                node.ipcPort()))
        .build();
  }
}
