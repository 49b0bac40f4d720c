package io.tidefs.internal.acceptance.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.acceptance.cluster.Status;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** The number of deployments changes under clients that keep writing and reading. */
@ExtendWith(SharedCluster.class)
@Timeout(300)
class ScaleIT {
  private static final Path BASE = new Path("/scale");
  private static final int DIRECTORIES = 16;

  private final AtomicInteger rounds = new AtomicInteger();
  private volatile boolean finished;

  @Test
  void everyReadSeesTheLastAcknowledgedWrite(Cluster cluster) throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (FileSystem writer = cluster.connect();
        FileSystem reader = cluster.connect()) {
      Future<?> load = thread.submit(() -> writeAndRead(writer, reader));
      try {
        awaitRounds(load);
        Status before = cluster.status();

        scale(cluster, SharedCluster.DEPLOYMENTS + 1);
        Eventually.holds(
            () -> assertThat(cluster.status().instancesOf(SharedCluster.DEPLOYMENTS)).isNotEmpty());
        awaitRounds(load);
        scale(cluster, 2);
        awaitRounds(load);

        Status after = cluster.status();
        assertThat(after.services()).isEqualTo(before.services());
        assertThat(after.instances())
            .containsAll(before.instancesOf(0))
            .allMatch(instance -> instance.deployment() < 2);
      } finally {
        scale(cluster, SharedCluster.DEPLOYMENTS);
        finished = true;
        load.get();
      }
      writer.delete(BASE, true);
    } finally {
      thread.shutdownNow();
    }
    // Other tests count on instances and clients that agree on the number.
    cluster.stopInstances();
  }

  private static void scale(Cluster cluster, int deployments) throws IOException {
    cluster.tidefs("scale", "--deployments", "" + deployments).output();
  }

  private void awaitRounds(Future<?> load) throws Exception {
    int goal = rounds.get() + 3;
    Eventually.holds(() -> assertThat(load.isDone() || rounds.get() >= goal).isTrue());
  }

  private Void writeAndRead(FileSystem writer, FileSystem reader) throws IOException {
    for (int round = 1; !finished; round = rounds.incrementAndGet() + 1) {
      for (int index = 0; index < DIRECTORIES; index++) {
        Path child = new Path(BASE, index + "/child");
        writer.mkdirs(child);
        writer.setTimes(child, round, -1);
        assertThat(reader.getFileStatus(child).getModificationTime()).isEqualTo(round);
        assertThat(reader.listStatus(child.getParent()))
            .extracting(FileStatus::getModificationTime)
            .containsExactly((long) round);
      }
    }
    return null;
  }
}
