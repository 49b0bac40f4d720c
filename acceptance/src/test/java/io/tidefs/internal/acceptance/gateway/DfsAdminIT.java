package io.tidefs.internal.acceptance.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** {@code scripts/tidefs dfsadmin}. */
@ExtendWith(SharedCluster.class)
class DfsAdminIT {
  @Test
  void reportsTheDataNodes(Cluster cluster) throws IOException {
    assertThat(cluster.tidefs("dfsadmin", "-report").output())
        .contains("Live datanodes (" + SharedCluster.DATANODES + ")", "Missing blocks: ");
  }

  @Test
  void switchesSafeMode(Cluster cluster) throws IOException {
    try {
      assertThat(cluster.tidefs("dfsadmin", "-safemode", "enter").output())
          .isEqualTo("Safe mode is ON\n");
    } finally {
      assertThat(cluster.tidefs("dfsadmin", "-safemode", "leave").output())
          .isEqualTo("Safe mode is OFF\n");
    }
  }

  @Test
  void failsOnAMistypedSafeModeAction(Cluster cluster) throws IOException {
    Command command = cluster.tidefs("dfsadmin", "-safemode", "entre");

    assertThat(command.exitCode()).isEqualTo(255);
    assertThat(command.err()).startsWith("Usage:");
  }

  @Test
  void saysWhatItDoesNotSupport(Cluster cluster) throws IOException {
    Command command = cluster.tidefs("dfsadmin", "-Dunused=1", "-refreshCallQueue");

    assertThat(command.exitCode()).isEqualTo(255);
    assertThat(command.err()).isEqualTo("refreshCallQueue: TideFS does not support this command\n");
  }

  @Test
  void setsAQuota(Cluster cluster) throws IOException {
    Path directory = new Path("/dfsadmin");
    try (FileSystem fs = cluster.connect()) {
      fs.mkdirs(directory);

      cluster.tidefs("dfsadmin", "-setQuota", "5", directory.toString()).output();

      assertThat(fs.getQuotaUsage(directory).getQuota()).isEqualTo(5);
      fs.delete(directory, true);
    }
  }
}
