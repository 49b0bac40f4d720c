package io.tidefs.internal.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A call that TideFS does not have says so, by name. */
@ExtendWith(SharedCluster.class)
class UnsupportedCallsIT {
  private static final Path ROOT = new Path("/");

  @Test
  void failInAProgram(Cluster cluster) throws IOException {
    try (DistributedFileSystem fs = cluster.connect()) {
      assertThatThrownBy(() -> fs.createSnapshot(ROOT))
          .hasMessageContaining("createSnapshot")
          .hasMessageContaining("support");
      assertThatThrownBy(() -> fs.removeCachePool("pool"))
          .hasMessageContaining("removeCachePool")
          .hasMessageContaining("support");
      assertThatThrownBy(() -> fs.setErasureCodingPolicy(ROOT, "RS-3-2-1024k"))
          .hasMessageContaining("setErasureCodingPolicy")
          .hasMessageContaining("support");

      assertThat(fs.exists(ROOT)).as("the client still works").isTrue();
    }
  }

  @Test
  void failOnTheCommandLine(Cluster cluster) throws IOException {
    Command snapshot = cluster.tidefs("fs", "-createSnapshot", "/");

    assertThat(snapshot.exitCode()).isNotZero();
    assertThat(snapshot.err()).contains("createSnapshot", "support").doesNotContain("\tat ");
  }
}
