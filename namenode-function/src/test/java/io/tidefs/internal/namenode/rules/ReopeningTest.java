package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.namenode.Rig.BLOCK_SIZE;
import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BlockRef;
import io.tidefs.internal.protocol.message.Request.Lease;
import io.tidefs.internal.protocol.message.Request.Placement;
import io.tidefs.internal.protocol.message.Request.Storage;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.Orphan;
import io.tidefs.internal.store.row.Recovery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Pipelines, leases, and the calls that change a file once it has been closed. */
@Timeout(60)
class ReopeningTest {
  private static final FsPath FILE = path("/d/f");
  private static final Placement ANYWHERE = new Placement(List.of(), List.of(), null, false);
  private static final List<Storage> FIRST = List.of(new Storage("dn1", "volume"));

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);
  private final long now = System.currentTimeMillis();
  private Lease lease;

  @BeforeEach
  void open() {
    rig.addDatanode(1, "ip1", 1 << 20, now);
    rig.addDatanode(2, "ip2", 1 << 20, now);
    lease = open("/d/f");
  }

  @Test
  void aBlockKeepsItsStampUntilTheNewPipelineStands() {
    BlockRef block = addBlock(lease, null, 10);
    long failed = newGeneration(block);
    long stamp = newGeneration(block);
    assertThat(List.of(block.generation(), failed, stamp)).isSorted().doesNotHaveDuplicates();
    assertThat(lastBlock().generation()).isEqualTo(block.generation());

    Reply.BlockMap wider = node.call(new Request.WidenPipeline(FILE, lease, FIRST, 5, ANYWHERE));
    assertThat(wider.locations()).map(at -> at.datanode().uuid()).containsExactly("dn1", "dn2");

    node.call(new Request.UpdatePipeline(new BlockRef(block.id(), stamp, 10), "writer", FIRST));
    assertThat(lastBlock().generation()).isEqualTo(stamp);
    assertThat(lastBlock().replicas()).hasSize(1);
    assertThat(node.stat("/d/f").length()).isEqualTo(10);
    for (BlockRef backwards :
        List.of(new BlockRef(block.id(), failed, 10), new BlockRef(block.id(), stamp + 1, 9))) {
      assertThat(fault(new Request.UpdatePipeline(backwards, "writer", FIRST)))
          .isEqualTo(Fault.REFUSED);
    }
    assertThat(fault(new Request.NewGeneration(block.id(), "other"))).isEqualTo(Fault.LEASE_LOST);
  }

  @Test
  void anAbandonedBlockGoesAlsoFromANodeThatWasToJoinItsPipeline() {
    BlockRef block = addBlock(lease, null, 0);
    rig.addDatanode(3, "ip3", 1 << 20, now);
    Placement failed = new Placement(List.of("dn2"), List.of(), null, false);
    node.call(new Request.WidenPipeline(FILE, lease, FIRST, 2, failed));
    assertThat(lastBlock().replicas()).as("those to read from").hasSize(2);

    node.call(new Request.AbandonBlock(FILE, lease, block));
    assertThat(rig.rows(DeadReplica.TABLE))
        .map(DeadReplica::datanodeUuid)
        .containsExactly("dn1", "dn2", "dn3");
  }

  @Test
  void anAppendLeavesADeadNodeOutAndGivesUpNoByteThatItMayHave() {
    BlockRef block = write(lease, 10).get(0);
    rig.write(new Change.Put(rig.rows(Datanode.TABLE).get(1).deadSince(0)));
    Reply.BlockMap pipeline =
        rig.start(0, 1).call(new Request.Append(FILE, "writer", false)).previous();
    assertThat(pipeline.locations()).map(at -> at.datanode().uuid()).containsExactly("dn1");

    // The other node turns out to have lost its replica.
    recoverLease();
    retry();
    assertThat(fault(finish(block, recovery().generation(), 0, List.of())))
        .isEqualTo(Fault.REFUSED);
    assertThat(node.stat("/d/f").length()).isEqualTo(10);
  }

  @Test
  void aRecoveryFencesTheWriterAndOutbidsItsStamps() {
    BlockRef block = addBlock(lease, null, 10);
    long given = newGeneration(block);
    assertThat(recoverLease()).isFalse();
    Recovery recovery = recovery();
    assertThat(recovery.generation()).isGreaterThan(given);

    assertThat(fault(new Request.Complete(FILE, lease, block))).isEqualTo(Fault.LEASE_LOST);
    assertThat(fault(new Request.AddBlock(FILE, lease, block, ANYWHERE)))
        .isEqualTo(Fault.LEASE_LOST);
    assertThat(
            fault(new Request.UpdatePipeline(new BlockRef(block.id(), given, 10), "writer", FIRST)))
        .isEqualTo(Fault.REFUSED);
    assertThat(fault(new Request.Append(FILE, "other", false))).isEqualTo(Fault.BEING_RECOVERED);
    assertThat(recoverLease()).isFalse();
    assertThat(recovery()).as("polling aborts nothing").isEqualTo(recovery);

    node.call(new Request.Rename(path("/d"), path("/e")));
    node.call(finish(block, recovery.generation(), 7, FIRST));
    assertThat(node.call(new Request.IsClosed(path("/e/f"))).value()).isTrue();
    assertThat(node.stat("/e/f").length()).isEqualTo(7);
    assertThat(fault(new Request.Complete(FILE, lease, block))).isEqualTo(Fault.LEASE_LOST);
    assertThat(rig.rows(Recovery.TABLE)).isEmpty();
    assertThat(rig.rows(OpenFile.TABLE)).isEmpty();
  }

  @Test
  void onlyTheLatestAttemptCounts() {
    BlockRef block = addBlock(lease, null, 10);
    recoverLease();
    long first = recovery().generation();
    retry();
    assertThat(fault(finish(block, first, 7, FIRST))).isEqualTo(Fault.REFUSED);
    node.call(finish(block, recovery().generation(), 8, FIRST));
    assertThat(node.stat("/d/f").length()).isEqualTo(8);
  }

  @Test
  void anEmptyBlockIsDroppedButNotOneWhoseHolderMayComeBack() {
    BlockRef block = addBlock(lease, null, 10);
    node.call(new Request.Sync(FILE, lease, 10));
    recoverLease();
    assertThat(fault(finish(block, recovery().generation(), 0, List.of())))
        .isEqualTo(Fault.REFUSED);
    rig.addDatanode(2, "ip2", 1 << 20, now - 60_000);
    retry();
    Request.FinishRecovery nothing = finish(block, recovery().generation(), 0, List.of());
    assertThat(fault(nothing)).isEqualTo(Fault.REFUSED);

    rig.addDatanode(2, "ip2", 1 << 20, System.currentTimeMillis());
    node.call(nothing);
    assertThat(recoverLease()).isTrue();
    assertThat(node.stat("/d/f").length()).isZero();
    assertThat(rig.rows(BlockOwner.TABLE)).isEmpty();
  }

  @Test
  void anotherWriterTakesAFileOnlyPastTheSoftLimit() {
    Request.Append append = new Request.Append(FILE, "other", false);
    assertThat(fault(append)).isEqualTo(Fault.BEING_WRITTEN);
    age(lease, OpenFile.SOFT_LIMIT);
    node.call(new Request.RecoverAbandoned(lease.fileId()));
    assertThat(isClosed()).as("short of the hard limit").isFalse();
    assertThat(fault(new Request.Append(FILE, "writer", false))).isEqualTo(Fault.BEING_WRITTEN);

    node.call(append);
    assertThat(rig.rows(OpenFile.TABLE)).map(OpenFile::holder).containsExactly("other");
    assertThat(fault(new Request.Complete(FILE, lease, null))).isEqualTo(Fault.LEASE_LOST);
  }

  @Test
  void theHardLimitClosesAFileUnlessItsLeaseIsRenewed() {
    age(lease, OpenFile.HARD_LIMIT);
    node.call(new Request.RecoverAbandoned(lease.fileId()));
    assertThat(isClosed()).isTrue();

    node.call(new Request.Append(FILE, "writer", false));
    age(lease, OpenFile.HARD_LIMIT);
    node.call(new Request.RenewLease("writer"));
    node.call(new Request.RecoverAbandoned(lease.fileId()));
    assertThat(isClosed()).isFalse();
    assertThat(fault(new Request.Append(FILE, "other", false))).isEqualTo(Fault.BEING_WRITTEN);
  }

  @Test
  void aDeleteEndsARecovery() {
    BlockRef block = addBlock(lease, null, 10);
    recoverLease();
    Request.FinishRecovery late = finish(block, recovery().generation(), 7, FIRST);
    node.call(new Request.Delete(path("/d"), true));
    assertThat(fault(late)).isEqualTo(Fault.REFUSED);
    while (!rig.rows(Orphan.TABLE).isEmpty()) {
      node.call(new Request.Reap());
    }
    assertThat(rig.rows(Recovery.TABLE)).isEmpty();
    assertThat(rig.rows(FileName.TABLE)).isEmpty();
  }

  @Test
  void truncateDropsWholeBlocksAtOnceAndCutsTheLastByARecovery() {
    BlockRef first = write(lease, BLOCK_SIZE, BLOCK_SIZE, BLOCK_SIZE, 5).get(0);
    assertThat(truncate(2 * BLOCK_SIZE)).isTrue();
    assertThat(rig.rows(DeadReplica.TABLE)).hasSize(4);
    assertThat(truncate(300)).isFalse();
    assertThat(truncate(300)).isFalse();
    assertThat(fault(new Request.Truncate(FILE, 200, "cutter"))).isEqualTo(Fault.BEING_WRITTEN);
    retry();
    assertThat(recovery().cutTo()).isEqualTo(300);

    node.call(finish(first, recovery().generation(), 300, FIRST));
    assertThat(node.stat("/d/f").length()).isEqualTo(300);
    assertThat(rig.rows(BlockOwner.TABLE)).map(BlockOwner::blockId).containsExactly(first.id());
  }

  @Test
  void concatHandsTheBlocksOver() {
    List<BlockRef> blocks = new ArrayList<>(write(lease, 3));
    blocks.addAll(write(open("/d/b"), BLOCK_SIZE, 5));
    blocks.addAll(write(open("/d/a"), 7));
    assertThat(fault(new Request.Concat(FILE, List.of(path("/d/b"), path("/d/b")))))
        .isEqualTo(Fault.ILLEGAL_ARGUMENT);
    node.call(new Request.Concat(FILE, List.of(path("/d/b"), path("/d/a"))));

    assertThat(node.list("/d")).containsExactly("f");
    assertThat(node.stat("/d/f").length()).isEqualTo(BLOCK_SIZE + 15);
    assertThat(rig.rows(Block.TABLE))
        .map(Block::id)
        .isEqualTo(blocks.stream().map(BlockRef::id).toList());
    assertThat(rig.rows(BlockOwner.TABLE)).map(BlockOwner::fileId).containsOnly(lease.fileId());
    assertThat(rig.rows(Orphan.TABLE)).isEmpty();
    assertThat(rig.rows(FileName.TABLE)).hasSize(1);
  }

  @Test
  void anIdLeadsToAClosedFileUntilAnAncestorIsDeleted() {
    write(lease, 3);
    String byId = "/.reserved/.inodes/" + lease.fileId();
    node.call(new Request.Rename(FILE, path("/d/g")));
    node.call(new Request.Rename(path("/d"), path("/e")));
    assertThat(node.stat(byId).length()).isEqualTo(3);
    assertThat(node.stat("/.reserved/.inodes/" + node.stat("/e").id() + "/g").length())
        .isEqualTo(3);

    Request.Stat stat = new Request.Stat(path(byId), false);
    node.call(new Request.SetPermission(path("/e"), 0700));
    assertThat(node.fault(new Caller("eve", List.of()), stat)).isEqualTo(Fault.ACCESS_DENIED);
    node.call(new Request.Delete(path("/e"), true));
    open("/e/g");
    assertThat(fault(stat)).isEqualTo(Fault.NOT_FOUND);
  }

  @Test
  void openFilesAreListedPageByPage() {
    IntStream.range(0, 300).forEach(i -> open("/many/" + i));
    open("/d/late");
    write(open("/d/closed"), 1);
    Reply.OpenFiles first = node.call(new Request.ListOpenFiles(path("/d"), 0));
    Reply.OpenFiles rest = node.call(new Request.ListOpenFiles(path("/d"), first.lastSeen()));
    assertThat(first.files()).containsExactly(new Reply.HeldFile(lease.fileId(), FILE, "writer"));
    assertThat(rest.files()).map(Reply.HeldFile::path).containsExactly(path("/d/late"));
    assertThat(List.of(first.more(), rest.more())).containsExactly(true, false);
  }

  private Lease open(String path) {
    return new Lease(node.call(create(path, 2)).status().id(), "writer");
  }

  private List<BlockRef> write(Lease file, long... lengths) {
    List<BlockRef> blocks = new ArrayList<>();
    BlockRef last = null;
    for (long length : lengths) {
      last = addBlock(file, last, length);
      blocks.add(last);
    }
    node.call(new Request.Complete(FILE, file, last));
    return blocks;
  }

  private BlockRef addBlock(Lease file, BlockRef previous, long length) {
    Reply.PlacedBlock block =
        node.call(new Request.AddBlock(FILE, file, previous, ANYWHERE)).last();
    return new BlockRef(block.id(), block.generation(), length);
  }

  private Reply.PlacedBlock lastBlock() {
    return node.call(new Request.Locate(FILE, 0, 1)).last();
  }

  private long newGeneration(BlockRef block) {
    return node.call(new Request.NewGeneration(block.id(), "writer")).stamp();
  }

  private boolean recoverLease() {
    return node.call(new Request.RecoverLease(FILE, "master")).value();
  }

  private boolean truncate(long length) {
    return node.call(new Request.Truncate(FILE, length, "cutter")).value();
  }

  private boolean isClosed() {
    return node.call(new Request.IsClosed(FILE)).value();
  }

  private Recovery recovery() {
    return rig.rows(Recovery.TABLE).get(0);
  }

  /** Lets the attempt fall overdue, and does what the shim does then. */
  private void retry() {
    rig.write(new Change.Put(recovery().nextAttempt(0)));
    node.call(new Request.RecoverAbandoned(lease.fileId()));
    assertThat(recovery().orderedAt()).isGreaterThanOrEqualTo(now);
  }

  private void age(Lease file, Duration limit) {
    long then = now - limit.toMillis() - 1;
    rig.write(new Change.Put(new OpenFile(file.fileId(), file.holder(), then, 0)));
  }

  private Fault fault(Request<?> request) {
    return node.fault(ROOT, request);
  }

  private static Request.FinishRecovery finish(
      BlockRef block, long generation, long length, List<Storage> replicas) {
    return new Request.FinishRecovery(new BlockRef(block.id(), generation, length), replicas);
  }
}
