package io.tidefs.internal.shim;

import static io.tidefs.internal.shim.FakeCluster.DEAD_SECONDS;
import static io.tidefs.internal.shim.FakeCluster.GENERATION;
import static io.tidefs.internal.shim.FakeCluster.LENGTH;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.message.BlockCounts;
import io.tidefs.internal.protocol.message.Request.Locations;
import io.tidefs.internal.shim.FakeCluster.FakeNode;
import io.tidefs.internal.shim.FakeCluster.Replica;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Datanode;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Reports, writers and restarts at the worst moments. */
class ReplicationRacesTest {
  private static final int A_WHILE = 10;
  private static final Replica NEWER = new Replica(GENERATION + 1, LENGTH, false);

  private final FakeCluster cluster = new FakeCluster(3);

  @Test
  void aBlockThatWasWrittenBeforeItsNodesHadReportedIsLookedAfter() {
    cluster.nodes.forEach(FakeNode::register);
    long id = cluster.write(2, 0, 1);
    cluster.nodes.forEach(FakeNode::reportAll);
    cluster.run(A_WHILE);
    cluster.node(0).up = false;
    cluster.run(DEAD_SECONDS + A_WHILE);
    assertThat(cluster.listed(id)).containsExactly(1, 2);
  }

  @Test
  void aReportShowsTheLossOfAReplicaThatHasJustBeenWritten() {
    long id = cluster.write(3, 0, 1, 2);
    cluster.node(0).disk.clear();
    cluster.node(0).reportAll();
    cluster.run(A_WHILE);
    assertThat(cluster.onDisk(id)).containsExactly(0, 1, 2);
  }

  @Test
  void aNodeThatAnAppendDidWithoutGetsTheNewReplica() {
    long id = cluster.write(3, 0, 1, 2);
    cluster.run(1);
    cluster.rewrite(id, 0, 1);
    cluster.rewrite(id, 0, 1);
    cluster.run(A_WHILE);
    assertThat(cluster.listed(id)).containsExactly(0, 1, 2);
    assertThat(cluster.counts()).isEqualTo(BlockCounts.NONE);
  }

  @Test
  void theReplicaThatAnAppendLeftBehindStaysWhileThereIsNoBetter() {
    long id = cluster.write(2, 0, 1);
    cluster.run(1);
    cluster.rewrite(id, 0);
    cluster.node(0).up = false;
    cluster.run(3 * DEAD_SECONDS);
    assertThat(cluster.node(1).disk).containsEntry(id, Replica.GOOD);
  }

  @Test
  void aDeadNodeThatReturnsWithoutItsReplicaIsNotCountedOn() {
    long id = cluster.write(3, 0, 1, 2);
    cluster.node(0).up = false;
    cluster.run(DEAD_SECONDS + A_WHILE);
    cluster.node(0).disk.clear();
    cluster.node(0).up = true;
    cluster.run(A_WHILE);
    assertThat(cluster.onDisk(id)).containsExactly(0, 1, 2);
  }

  @Test
  void aDeadNodeThatReturnsAsItsReplicaIsReplacedKeepsNoneUnlisted() {
    long id = cluster.write(2, 0, 1);
    cluster.node(0).up = false;
    while (!cluster.node(0).row().dead()) {
      cluster.run(1);
    }
    cluster.node(0).up = true;
    cluster.run(A_WHILE);
    assertThat(cluster.copied).containsExactly(id);
    assertThat(cluster.onDisk(id)).hasSize(2).isEqualTo(cluster.listed(id));
  }

  @Test
  void aLastReplicaThatIsWronglyCalledCorruptIsStillCopied() {
    long blamedByANode = cluster.write(2, 0);
    cluster.node(0).reportBad(blamedByANode);
    long blamedByAReader = cluster.write(2, 0);
    Block block = cluster.block(blamedByAReader);
    cluster.put(block.at(new Locations(List.of(), block.volumes())));
    cluster.run(A_WHILE);
    assertThat(cluster.listed(blamedByANode)).hasSize(2);
    assertThat(cluster.listed(blamedByAReader)).hasSize(2);
  }

  @Test
  void aFileThatIsDeletedDuringARecoveryLeavesNoReplica() {
    long id = cluster.write(1, 0);
    cluster.run(1);
    cluster.delete(id);
    cluster.node(0).receive(id, NEWER);
    cluster.node(0).up = false;
    cluster.run(1);
    cluster.node(0).up = true;
    cluster.run(A_WHILE);
    assertThat(cluster.onDisk(id)).isEmpty();
  }

  @Test
  void aShimThatNoNodeTalksToLeavesNodesAndBlocksAlone() {
    long id = cluster.write(1, 0);
    cluster.startSecondShim();
    for (int second = 0; second < 2 * DEAD_SECONDS; second++) {
      cluster.run(1);
      assertThat(cluster.rows(Datanode.TABLE)).noneMatch(Datanode::dead);
    }
    cluster.setReplication(id, 2);
    cluster.run(A_WHILE);
    assertThat(cluster.onDisk(id)).hasSize(2);
  }
}
