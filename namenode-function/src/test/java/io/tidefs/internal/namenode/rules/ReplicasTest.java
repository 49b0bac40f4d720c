package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.namenode.Rig.BLOCK_SIZE;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Duty;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BlockRef;
import io.tidefs.internal.protocol.message.Request.Locations;
import io.tidefs.internal.protocol.message.Request.Move;
import io.tidefs.internal.protocol.message.Request.Placement;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.MissingBlock;
import io.tidefs.internal.store.row.ReplicationCheck;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ReplicasTest {
  private static final FsPath FILE = path("/d/f");

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);
  private final Rig.Node other = rig.start(0, 1);
  private Request.Lease lease;
  private BlockRef block;

  @BeforeEach
  void write() {
    List<String> racks = List.of("/x/a", "/x/a", "/x/b", "/y/c");
    long now = System.currentTimeMillis();
    for (int i = 1; i <= racks.size(); i++) {
      rig.addDatanode(i, "ip" + i, BLOCK_SIZE, now);
      DatanodeAddress address = rig.rows(Datanode.TABLE).get(i - 1).address();
      rig.write(
          new Change.Put(new Datanode(address, now, false, Duty.IN_SERVICE, racks.get(i - 1), 0)));
    }
    lease = new Request.Lease(node.call(create("/d/f", 2)).status().id(), "writer");
    Placement wishes = new Placement(List.of(), List.of("ip1:1", "ip2:2"), null, false);
    Reply.PlacedBlock placed = node.call(new Request.AddBlock(FILE, lease, null, wishes)).last();
    block = new BlockRef(placed.id(), placed.generation(), 7);
  }

  @Test
  void aMoveHoldsOnlyForTheBlockAsTheShimSawIt() {
    Move good = new Move(block, 2, on(1, 2), on(4, 3, 2, 1));
    assertThat(
            relocate(new Move(new BlockRef(block.id(), block.generation(), 0), 2, on(1, 2), on(1))))
        .containsExactly(false);
    close();
    assertThat(readers("ip1")).containsExactly("dn1", "dn2");
    assertThat(
            relocate(
                new Move(block, 1, on(1, 2), on(1)),
                new Move(block, 2, on(1, 3), on(1)),
                new Move(new BlockRef(block.id(), block.generation() + 1, 7), 2, on(1, 2), on(1)),
                new Move(new BlockRef(block.id() + 1, block.generation(), 7), 2, on(1, 2), on(1)),
                good,
                good))
        .containsExactly(false, false, false, false, true, false);
    assertThat(readers("ip1")).containsExactly("dn1", "dn2", "dn3", "dn4");
  }

  @Test
  void corruptReplicasAreServedOnlyIfThereIsNoOther() {
    close();
    reportBad("dn1", block.generation() - 1);
    assertThat(readers(null)).hasSize(2);
    reportBad("dn1", block.generation());
    assertThat(readers(null)).containsExactly("dn2");
    assertThat(rig.rows(ReplicationCheck.TABLE)).hasSize(1);
    reportBad("dn2", block.generation());
    assertThat(readers(null)).hasSize(2);
    assertThat(other.call(new Request.Locate(FILE, 0, 1)).last().corrupt()).isTrue();

    node.call(new Request.Delete(FILE, false));
    node.call(new Request.Reap());
    assertThat(rig.rows(DeadReplica.TABLE)).hasSize(2);
  }

  @Test
  void listsDamagedFilesForTheSuperuser() {
    rig.write(new Change.Put(new MissingBlock(block.id(), 0)));
    assertThat(node.call(new Request.ListDamagedFiles(path("/d"), 0)).paths())
        .containsExactly(FILE);
    assertThat(node.call(new Request.ListDamagedFiles(path("/e"), 0)).paths()).isEmpty();
    assertThat(node.call(new Request.ListDamagedFiles(FsPath.ROOT, block.id())).paths()).isEmpty();
    Caller user = new Caller("user", List.of());
    assertThat(node.fault(user, new Request.ListDamagedFiles(FsPath.ROOT, 0)))
        .isEqualTo(Fault.ACCESS_DENIED);
    assertThat(node.fault(user, new Request.RefreshNodes())).isEqualTo(Fault.ACCESS_DENIED);
  }

  private void close() {
    node.call(new Request.Complete(FILE, lease, block));
  }

  private List<Boolean> relocate(Move... moves) {
    return node.call(new Request.Relocate(List.of(moves))).made();
  }

  private void reportBad(String uuid, long generation) {
    node.call(
        new Request.ReportBadReplicas(
            List.of(new Request.BadReplica(block.id(), generation, uuid))));
  }

  /** From an instance that has to be told of the change. */
  private List<String> readers(String ip) {
    Reply.BlockMap map = other.call(new Request.Locate(FILE, 0, 1, ip));
    return map.last().replicas().stream()
        .map(i -> map.locations().get(i).datanode().uuid())
        .toList();
  }

  private static Locations on(Integer... volumes) {
    return new Locations(List.of(volumes), List.of());
  }
}
