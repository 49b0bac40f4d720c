package io.tidefs.internal.bench.fork;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.ShutdownGuard;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/**
 * The main class of a forked stock NameNode or DataNode. It answers with its port once it serves.
 */
final class StockDaemon {
  private static final Duration REGISTRATION_WAIT = Duration.ofSeconds(90);
  private static final Duration POLL = Duration.ofMillis(100);

  enum Role {
    NAMENODE,
    DATANODE
  }

  /** A NameNode starts out with {@code directory} in its namespace. */
  record Job(Role role, Map<String, String> settings, String directory) {}

  private StockDaemon() {}

  public static void main(String[] args) {
    ParentJvm parent = new ParentJvm();
    // Ctrl-C reaches this JVM too. The guard keeps it serving until the load has cleaned up.
    try (ShutdownGuard guard = new ShutdownGuard()) {
      try {
        Job job = parent.read(Job.class).orElseThrow();
        Configuration configuration = StockHdfs.defaults();
        job.settings().forEach(configuration::set);
        parent.answer(
            switch (job.role()) {
              case NAMENODE -> startNameNode(configuration, job.directory());
              case DATANODE -> startDataNode(configuration);
            });
        parent.awaitHangUp();
      } catch (IOException | InterruptedException | RuntimeException e) {
        parent.fail(e);
      }
    } finally {
      // Its files are about to be removed, so there is nothing to stop in good order.
      Runtime.getRuntime().halt(0);
    }
  }

  private static int startNameNode(Configuration configuration, String directory)
      throws IOException {
    NameNode.format(configuration);
    // Formatting has registered metrics under names that the NameNode is about to use.
    DefaultMetricsSystem.shutdown();
    NameNode node = NameNode.createNameNode(new String[0], configuration);
    node.getRpcServer().mkdirs(directory, FsPermission.getDirDefault(), true);
    return node.getNameNodeAddress().getPort();
  }

  private static int startDataNode(Configuration configuration)
      throws IOException, InterruptedException {
    DataNode node = DataNode.createDataNode(new String[0], configuration);
    long start = System.nanoTime();
    while (!node.isDatanodeFullyStarted(true)) {
      if (System.nanoTime() - start > REGISTRATION_WAIT.toNanos()) {
        throw new BenchFailure("it did not register in " + REGISTRATION_WAIT.toSeconds() + " s");
      }
      Thread.sleep(POLL.toMillis());
    }
    return node.getXferPort();
  }
}
