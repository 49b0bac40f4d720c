package io.tidefs.internal.acceptance.races;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.coherence.Coordinator;
import io.tidefs.internal.coherence.Member;
import io.tidefs.internal.coherence.ZooKeeperGroups;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Real instances leave the group when writers should no longer wait for them. */
@ExtendWith(SharedCluster.class)
@Timeout(300)
class GroupIT {
  private static final Path ROOT = new Path("/");

  private final Cluster cluster;
  private final FileSystem fs;
  private final ZooKeeperGroups zooKeeper;
  private final Coordinator group;

  GroupIT(Cluster cluster) throws IOException {
    this.cluster = cluster;
    fs = cluster.connect();
    Settings settings = new FsckTarget(cluster.directory(), true).settings();
    zooKeeper =
        ZooKeeperGroups.connect(
            settings.get(Settings.ZOOKEEPER_HOSTS),
            settings.get(Settings.PEER_SECRET),
            Duration.ofSeconds(10));
    try (MetadataStore store = JdbcStore.open(settings, 1)) {
      group = zooKeeper.group(Identity.load(store).clusterId());
    }
  }

  @AfterEach
  void disconnect() throws IOException {
    zooKeeper.close();
    fs.close();
  }

  @Test
  void anIdleInstanceLeavesAndComesBackWithItsNextCall() throws Exception {
    Set<Member> before = useUntilJoined();

    Eventually.holds(() -> assertThat(group.members()).isEmpty());

    Eventually.holds(() -> assertThat(useUntilJoined()).containsAnyElementsOf(before));
  }

  @Test
  void anInstanceHasLeftByTheTimeThatSigtermHasEndedIt() throws Exception {
    Set<Member> before = useUntilJoined();

    cluster.stopInstances();

    assertThat(group.members()).doesNotContainAnyElementsOf(before);
  }

  private Set<Member> useUntilJoined() throws IOException, InterruptedException {
    while (true) {
      fs.getFileStatus(ROOT);
      Set<Member> members = group.members();
      if (!members.isEmpty()) {
        return members;
      }
      Thread.sleep(100);
    }
  }
}
