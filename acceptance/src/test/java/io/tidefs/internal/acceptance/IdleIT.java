package io.tidefs.internal.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.ConsoleClient;
import io.tidefs.internal.acceptance.cluster.Eventually;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.junit.jupiter.api.Test;

/** A file system that nobody uses has no NameNode. */
class IdleIT {
  @Test
  void instancesGoAwayAndTheNextCallBringsOneBack() throws Exception {
    Path file = new Path("/idle/file");
    byte[] contents = {'t', 'i', 'd', 'e'};
    try (Cluster cluster = Cluster.start("idle", "--datanodes", "1", "--idle-seconds", "4");
        FileSystem fs = cluster.connect()) {
      ContractTestUtils.createFile(fs, file, false, contents);

      ConsoleClient console = new ConsoleClient(cluster);
      Eventually.holds(
          () -> {
            // Looking is not using.
            assertThat(console.get("api/files?path=/idle")).contains("\"file\"");
            assertThat(console.sum("tidefs_calls_total.*op=\"create\".*")).isPositive();
            assertThat(console.sum("tidefs_instances.*")).isZero();
            assertThat(cluster.status().instances()).isEmpty();
          });

      ContractTestUtils.verifyFileContents(fs, file, contents);
      assertThat(fs.rename(file, new Path("/idle/moved"))).isTrue();
      assertThat(cluster.fs("-cat", "/idle/moved")).isEqualTo("tide");
    }
  }
}
