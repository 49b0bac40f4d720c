package io.tidefs.internal.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.ConsoleClient;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.net.URI;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What instances did can be seen after they have gone. */
@ExtendWith(SharedCluster.class)
class MonitoringIT {
  @Test
  void callsAreCountedAndAuditedUpToAnInstancesEnd(Cluster cluster) throws Exception {
    ConsoleClient console = new ConsoleClient(cluster);
    String series = "tidefs_calls_total\\{.*op=\"setTimes\",outcome=\"ok\"}";
    Path directory = new Path("/counted\nallowed=false\tugi=x");
    cluster.stopInstances();
    console.awaitNewSample();
    long before = console.sum(series);

    for (int life = 0; life < 2; life++) {
      try (FileSystem fs = cluster.connect()) {
        fs.mkdirs(directory);
        for (int i = 0; i < 20; i++) {
          fs.setTimes(directory, i, -1);
        }
      }
      cluster.stopInstances();
    }

    console.awaitNewSample();
    long counted = console.sum(series) - before;
    // A slow call is sent again, and each attempt counts.
    assertThat(counted).isGreaterThanOrEqualTo(40);
    String call = "\tcmd=setTimes\tsrc=/counted\\nallowed=false\\tugi=x\t";
    assertThat(
            cluster
                .tidefs("logs", "audit", "-n", "200")
                .output()
                .lines()
                .filter(line -> line.contains(call)))
        .hasSize((int) counted);
    assertThat(console.get("api/files?path=/")).contains("counted\\n");

    String settings = cluster.directory().resolve("run/console.properties").toString();
    assertThat(cluster.tidefs("logs", "instances", "--settings", settings).output())
        .contains("Starting as");
  }

  @Test
  void theAuditLogNamesWebHdfs(Cluster cluster) throws Exception {
    URI webHdfs = URI.create("webhdfs://" + cluster.status().webhdfs());
    try (FileSystem fs = FileSystem.newInstance(webHdfs, cluster.configuration(), "mallory")) {
      assertThatThrownBy(() -> fs.setOwner(new Path("/"), "mallory", null))
          .isInstanceOf(AccessControlException.class);
    }
    Eventually.holds(
        () ->
            assertThat(cluster.tidefs("logs", "audit", "-n", "50").output())
                .contains(
                    "allowed=false\tugi=mallory (auth:SIMPLE)\tip=/127.0.0.1\tcmd=setOwner\tsrc=/"
                        + "\tdst=null\tperm=null\tproto=webhdfs\n"));
  }
}
