package io.tidefs.internal.bench.fork;

import io.tidefs.internal.bench.fork.StockDaemon.Job;
import io.tidefs.internal.bench.fork.StockDaemon.Role;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A stock NameNode and DataNode on loopback, each in its own JVM, with their files in a scratch.
 */
public final class StockHdfs implements AutoCloseable {
  public static final String NAME = "HDFS";

  private static final String LOOPBACK = "127.0.0.1";
  private static final String ANY_PORT = LOOPBACK + ":0";

  private final Scratch scratch;
  private final Consumer<String> progress;
  private final Deque<ChildJvm> daemons = new ArrayDeque<>();

  public StockHdfs(Scratch scratch, Consumer<String> progress) {
    this.scratch = scratch;
    this.progress = progress;
  }

  /** Hadoop's own defaults, without any site file that the class path may hold. */
  static Configuration defaults() {
    Configuration configuration = new Configuration(false);
    configuration.addResource("core-default.xml");
    configuration.addResource("hdfs-default.xml");
    return configuration;
  }

  /** Returns once a file can be written in {@code directory}. */
  public Target start(Path directory) throws IOException, InterruptedException {
    progress.accept(NAME + ": starting a NameNode and a DataNode");
    Map<String, String> settings = settings();
    int port = fork("HDFS NameNode", new Job(Role.NAMENODE, settings, directory.toString()));
    String address = LOOPBACK + ":" + port;
    Map<String, String> joined = new HashMap<>(settings);
    joined.put("fs.defaultFS", "hdfs://" + address);
    joined.put("dfs.namenode.rpc-address", address);
    fork("HDFS DataNode", new Job(Role.DATANODE, joined, directory.toString()));

    Configuration client = defaults();
    joined.forEach(client::set);
    return Target.of(NAME, new Path("hdfs", address, directory.toString()).toUri(), client);
  }

  @Override
  public void close() {
    while (!daemons.isEmpty()) {
      daemons.pop().close();
    }
  }

  private int fork(String name, Job job) throws IOException, InterruptedException {
    ChildJvm daemon = ChildJvm.start(name, StockDaemon.class, List.of(), scratch, progress);
    daemons.push(daemon);
    daemon.ask(job);
    return daemon.awaitAnswer(Integer.class);
  }

  /** Leaves the handler count alone: handlers do not wait for the edit log, so more do not help. */
  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    settings.put("fs.defaultFS", "hdfs://" + ANY_PORT);
    settings.put("dfs.namenode.rpc-address", ANY_PORT);
    settings.put("dfs.namenode.http-address", ANY_PORT);
    settings.put("dfs.datanode.address", ANY_PORT);
    settings.put("dfs.datanode.ipc.address", ANY_PORT);
    settings.put("dfs.datanode.http.address", ANY_PORT);
    settings.put("dfs.datanode.hostname", LOOPBACK);
    settings.put("hadoop.tmp.dir", scratch.path().toString());
    settings.put("dfs.namenode.name.dir", scratch.path().resolve("name").toUri().toString());
    settings.put("dfs.datanode.data.dir", scratch.path().resolve("data").toUri().toString());
    settings.put("dfs.replication", "1");
    settings.put("dfs.namenode.fs-limits.max-directory-items", "6400000");
    // The "top users" table is fed by an audit logger, which would run for every call.
    settings.put("dfs.namenode.top.enabled", "false");
    return settings;
  }
}
