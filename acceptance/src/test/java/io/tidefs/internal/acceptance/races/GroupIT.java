package io.tidefs.internal.acceptance.races;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.Group;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.coherence.Member;
import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Real instances leave the group when writers should no longer wait for them. */
@ExtendWith(SharedCluster.class)
@Timeout(300)
class GroupIT {
  private final Cluster cluster;
  private final FileSystem fs;
  private final Group group;

  GroupIT(Cluster cluster) throws IOException {
    this.cluster = cluster;
    fs = cluster.connect();
    group = new Group(cluster);
  }

  @AfterEach
  void disconnect() throws IOException {
    group.close();
    fs.close();
  }

  @Test
  void anIdleInstanceLeavesAndComesBackWithItsNextCall() throws Exception {
    Set<Member> before = group.useUntilJoined(fs);

    Eventually.holds(() -> assertThat(group.members()).isEmpty());

    Eventually.holds(() -> assertThat(group.useUntilJoined(fs)).containsAnyElementsOf(before));
  }

  @Test
  void anInstanceHasLeftByTheTimeThatSigtermHasEndedIt() throws Exception {
    Set<Member> before = group.useUntilJoined(fs);

    cluster.stopInstances();

    assertThat(group.members()).doesNotContainAnyElementsOf(before);
  }
}
