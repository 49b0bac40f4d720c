package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.namenode.Rig.BLOCK_SIZE;
import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BlockRef;
import io.tidefs.internal.protocol.message.Request.Lease;
import io.tidefs.internal.protocol.message.Request.Placement;
import io.tidefs.internal.store.row.LeaseRenewal;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WritingTest {
  private static final FsPath FILE = path("/d/f");
  private static final Placement ANYWHERE = new Placement(List.of(), List.of(), null, false);

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);
  private final long now = System.currentTimeMillis();
  private final Lease lease = new Lease(node.call(create("/d/f", 2)).status().id(), "writer");

  @Test
  void placesBlocksOnDistinctLiveNodesWithRoom() {
    rig.addDatanode(1, "ip", BLOCK_SIZE, now);
    rig.addDatanode(2, "ip", BLOCK_SIZE - 1, now);
    rig.addDatanode(3, "ip", BLOCK_SIZE, now - 3_600_000);
    rig.addDatanode(4, "ip", BLOCK_SIZE, now - 60_000);
    rig.addDatanode(5, "ip", BLOCK_SIZE, now);
    for (int i = 0; i < 10; i++) {
      assertThat(pipeline(ANYWHERE)).containsExactlyInAnyOrder("dn1", "dn5");
    }
    assertThat(pipeline(new Placement(List.of("dn1"), List.of(), null, false)))
        .containsExactly("dn5", "dn4");
    assertThat(pipeline(new Placement(List.of("dn1", "dn5"), List.of(), null, false)))
        .containsExactly("dn4");
    assertThat(
            node.fault(
                ROOT,
                new Request.AddBlock(
                    FILE,
                    lease,
                    null,
                    new Placement(List.of("dn1", "dn4", "dn5"), List.of(), null, false))))
        .isEqualTo(Fault.REFUSED);
  }

  @Test
  void heedsTheWritersWishes() {
    IntStream.rangeClosed(1, 4).forEach(i -> rig.addDatanode(i, "ip" + i, BLOCK_SIZE, now));
    for (int i = 0; i < 10; i++) {
      assertThat(pipeline(new Placement(List.of(), List.of("host4:4"), "ip2", false)))
          .containsExactly("dn4", "dn2");
      assertThat(pipeline(new Placement(List.of(), List.of(), "ip2", true)))
          .hasSize(2)
          .doesNotContain("dn2");
    }
  }

  @Test
  void aWriterFollowsItsFileThroughRenames() {
    rig.addDatanode(1, "ip", BLOCK_SIZE, now);
    BlockRef first = addBlock(null, BLOCK_SIZE);
    node.call(new Request.Rename(FILE, path("/d/g")));
    node.call(new Request.Rename(path("/d"), path("/e")));
    node.call(create("/d/f", 1));
    BlockRef second = addBlock(first, 7);
    node.call(new Request.Sync(FILE, lease, 5));
    assertThat(node.stat("/e/g").length()).isEqualTo(BLOCK_SIZE + 5);
    assertThat(node.call(new Request.Summarize(path("/e"))).spaceConsumed())
        .isEqualTo(4 * BLOCK_SIZE);
    assertThat(node.call(new Request.Complete(FILE, lease, second)).value()).isTrue();
    assertThat(node.call(new Request.Locate(path("/e/g"), BLOCK_SIZE, 1)).blocks())
        .map(block -> List.of(block.id(), block.offset(), block.length()))
        .containsExactly(List.of(second.id(), BLOCK_SIZE, 7L));
    assertThat(node.stat("/d/f").length()).isZero();
  }

  @Test
  void aWriterLosesAFileWhoseAncestorWasDeleted() {
    node.call(new Request.Delete(path("/d"), true));
    node.call(create("/d/f", 1));
    assertThat(node.fault(ROOT, new Request.Complete(FILE, lease, null)))
        .isEqualTo(Fault.NOT_FOUND);
  }

  @Test
  void onlyTheHolderMayWrite() {
    assertThat(
            node.fault(ROOT, new Request.Complete(FILE, new Lease(lease.fileId(), "other"), null)))
        .isEqualTo(Fault.LEASE_LOST);
  }

  @Test
  void aRenewalIsStored() {
    node.call(new Request.RenewLease("writer"));
    assertThat(rig.rows(LeaseRenewal.TABLE))
        .singleElement()
        .satisfies(renewal -> assertThat(renewal.renewedAt()).isGreaterThanOrEqualTo(now));
  }

  private BlockRef addBlock(BlockRef previous, long length) {
    Reply.PlacedBlock block =
        node.call(new Request.AddBlock(FILE, lease, previous, ANYWHERE)).last();
    return new BlockRef(block.id(), block.generation(), length);
  }

  /** Asks for a block and gives it back. */
  private List<String> pipeline(Placement wishes) {
    Reply.BlockMap map = node.call(new Request.AddBlock(FILE, lease, null, wishes));
    node.call(new Request.AbandonBlock(FILE, lease, new BlockRef(map.last().id(), 0, 0)));
    return map.last().replicas().stream()
        .map(i -> map.locations().get(i).datanode().uuid())
        .toList();
  }
}
