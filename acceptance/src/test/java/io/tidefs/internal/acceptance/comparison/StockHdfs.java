package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.util.RwLockMode;

/** A stock NameNode and two DataNodes in this JVM, on loopback, with HDFS's default rules. */
final class StockHdfs implements AutoCloseable {
  private static final int DATANODES = 2;

  private final MiniDFSCluster cluster;

  StockHdfs(Path directory, Map<String, String> settings) throws IOException {
    Configuration conf = new HdfsConfiguration();
    conf.setInt(DFSConfigKeys.DFS_REPLICATION_KEY, DATANODES);
    // As the local cluster has it.
    conf.setLong(DFSConfigKeys.DFS_NAMENODE_MIN_BLOCK_SIZE_KEY, 0);
    // Otherwise a DataNode that serves a few open streams is passed over as too busy.
    conf.setBoolean(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, false);
    // Recoveries wait for heartbeats.
    conf.setLong(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, 1);
    // Its deletion of an excess replica can race with an append, and leave a block with none.
    conf.setLong(
        DFSConfigKeys.DFS_NAMENODE_STARTUP_DELAY_BLOCK_DELETION_SEC_KEY,
        Duration.ofDays(1).toSeconds());
    settings.forEach(conf::set);
    cluster = new MiniDFSCluster.Builder(conf, directory.toFile()).numDataNodes(DATANODES).build();
    cluster.waitActive();
    turnSymlinksOff();
  }

  /** The test cluster turns them on for the whole JVM, which no setting of a real one can. */
  private static void turnSymlinksOff() {
    try {
      FieldUtils.writeStaticField(FileSystem.class, "symlinksEnabled", false, true);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  /** Does what a restart would. HDFS does not refund an empty block that a recovery drops. */
  void recountQuotas() {
    FSNamesystem namesystem = cluster.getNamesystem();
    namesystem.writeLock(RwLockMode.GLOBAL);
    try {
      MethodUtils.invokeMethod(namesystem.getFSDirectory(), true, "updateCountForQuota");
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    } finally {
      namesystem.writeUnlock(RwLockMode.GLOBAL, "recountQuotas");
    }
  }

  /** What a client needs. */
  Configuration configuration() {
    Configuration conf = new HdfsConfiguration();
    FileSystem.setDefaultUri(conf, cluster.getURI());
    return conf;
  }

  /** Read without the network, which makes it cheap enough for every step. */
  Tree tree() throws IOException {
    return Tree.read(cluster.getNameNodeRpc());
  }

  @Override
  public void close() {
    cluster.shutdown();
  }
}
