package io.tidefs.internal.acceptance.backup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/** A stock HDFS in this JVM that is to be left for TideFS. */
final class OldHdfs implements AutoCloseable {
  final MiniDFSCluster cluster;
  final DistributedFileSystem fs;

  private final Path directory;
  private String dataDirectories;

  OldHdfs(Path directory, int dataNodes, Map<String, String> settings) throws IOException {
    Configuration conf = new HdfsConfiguration();
    Map<String, String> all = new HashMap<>(settings);
    all.put("dfs.namenode.fs-limits.min-block-size", "0");
    all.forEach(conf::set);
    this.directory = directory;
    cluster = new MiniDFSCluster.Builder(conf, directory.toFile()).numDataNodes(dataNodes).build();
    cluster.waitActive();
    fs = cluster.getFileSystem();
    if (dataNodes > 0) {
      dataDirectories = cluster.getDataNodes().get(0).getConf().get("dfs.datanode.data.dir");
    }
  }

  Path nameDirectory() {
    return directory.resolve("name-0-1");
  }

  void save() throws IOException {
    fs.setSafeMode(SafeModeAction.ENTER);
    fs.saveNamespace();
  }

  /** Starts the stopped DataNode on its old directories, with nothing changed but its NameNode. */
  DataNode startDataNode(String nameNode) throws IOException {
    Configuration conf = new HdfsConfiguration();
    conf.set("fs.defaultFS", nameNode);
    conf.set("dfs.datanode.data.dir", dataDirectories);
    conf.set("dfs.datanode.hostname", "127.0.0.1");
    conf.set("dfs.heartbeat.interval", "1");
    for (String service : new String[] {"", "ipc.", "http."}) {
      conf.set("dfs.datanode." + service + "address", "127.0.0.1:0");
    }
    return DataNode.createDataNode(new String[0], conf);
  }

  @Override
  public void close() throws IllegalAccessException {
    cluster.shutdown();
    // The test cluster has turned them on for the whole JVM.
    FieldUtils.writeStaticField(FileSystem.class, "symlinksEnabled", false, true);
  }
}
