package io.tidefs.internal.acceptance.freshness;

import static io.tidefs.internal.acceptance.cluster.SharedCluster.DEPLOYMENTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The same checks on instances that listen for no other, and hear of changes through znodes. */
@EnabledIfSystemProperty(
    named = "acceptance.znodes",
    matches = "true",
    disabledReason = "It needs a cluster of its own; run it with -Dacceptance.znodes")
class NeverStaleThroughZooKeeperIT extends NeverStaleIT {
  private static Cluster own;

  NeverStaleThroughZooKeeperIT() throws Exception {
    super(own);
  }

  @BeforeAll
  static void start() throws IOException {
    own = Cluster.start("znodes", "--deployments", "" + DEPLOYMENTS, "--coherence", "zookeeper");
  }

  @AfterAll
  static void stop() throws IOException {
    try (Cluster cluster = own;
        Stream<Path> files = Files.walk(cluster.directory().resolve("logs"))) {
      List<String> lines = new ArrayList<>();
      for (Path log : files.filter(Files::isRegularFile).toList()) {
        lines.addAll(Files.readAllLines(log));
      }
      assertThat(lines)
          .filteredOn(line -> line.contains("Starting as"))
          .isNotEmpty()
          .allMatch(line -> line.contains("port=0"));
    }
  }
}
