package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.namenode.Rig.BLOCK_SIZE;
import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Orphan;
import io.tidefs.internal.store.row.Quota;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Quotas and safe mode, over two instances. */
@Timeout(60)
class QuotasTest {
  private static final Request.Placement ANYWHERE =
      new Request.Placement(List.of(), List.of(), null, false);

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);
  private final Rig.Node other = rig.start(0, 1);

  @BeforeEach
  void makeDirectory() {
    rig.addDatanode(1, "ip", 1 << 30, System.currentTimeMillis());
    node.call(mkdirs("/q"));
  }

  @Test
  void racingWritersGetExactlyWhatIsLeft() {
    node.call(new Request.SetQuota(path("/q"), 50, Quota.NONE));

    List<CompletableFuture<Reply>> racing =
        IntStream.range(0, 200)
            .mapToObj(i -> (i % 2 == 0 ? node : other).submit(mkdirs("/q/" + i)))
            .toList();

    assertThat(racing.stream().map(CompletableFuture::join).filter(new Reply.Done()::equals))
        .hasSize(49);
    assertThat(node.list("/q")).hasSize(49);
  }

  @Test
  void aBlockCountsAsFullUntilItIsFinishedAndOneTooManyLeavesNoTrace() {
    node.call(new Request.SetQuota(path("/q"), Quota.NONE, 3 * BLOCK_SIZE));
    Request.Lease lease = new Request.Lease(node.call(create("/q/f", 2)).status().id(), "writer");
    Reply.PlacedBlock block =
        node.call(new Request.AddBlock(path("/q/f"), lease, null, ANYWHERE)).last();
    assertThat(usage("/q").spaceConsumed()).isEqualTo(2 * BLOCK_SIZE);

    Request.BlockRef written = new Request.BlockRef(block.id(), block.generation(), 600);
    assertThat(node.fault(ROOT, new Request.AddBlock(path("/q/f"), lease, written, ANYWHERE)))
        .isEqualTo(Fault.SPACE_QUOTA);
    assertThat(rig.rows(Block.TABLE)).map(Block::sealed).containsExactly(false);

    node.call(new Request.Complete(path("/q/f"), lease, written));
    assertThat(usage("/q").spaceConsumed()).isEqualTo(1200);
    assertThat(node.fault(ROOT, new Request.SetReplication(path("/q/f"), 6)))
        .isEqualTo(Fault.SPACE_QUOTA);
    assertThat(other.stat("/q/f").replication()).isEqualTo(2);
  }

  @Test
  void aSubtreeTakesItsUsageAlongAndIsRefusedWhole() {
    node.call(mkdirs("/big/a/b/c"));
    node.call(new Request.SetQuota(path("/q"), 4, Quota.NONE));

    assertThat(node.fault(ROOT, new Request.Rename(path("/big"), path("/q"))))
        .isEqualTo(Fault.NAME_QUOTA);
    assertThat(other.list("/")).containsExactly("big", "q");

    node.call(new Request.Rename(path("/big/a"), path("/q")));
    assertThat(usage("/q").files()).isEqualTo(4);
    node.call(new Request.Delete(path("/q/a/b"), true));
    assertThat(usage("/q").files()).isEqualTo(2);
  }

  @Test
  void aDeletedDirectoryLeavesNoQuotaBehind() {
    node.call(mkdirs("/q/inner"));
    node.call(new Request.SetQuota(path("/q"), 9, 9));
    node.call(new Request.SetQuota(path("/q/inner"), 9, 9));

    node.call(new Request.Delete(path("/q"), true));
    while (!rig.rows(Orphan.TABLE).isEmpty()) {
      node.call(new Request.Reap());
    }

    assertThat(rig.rows(Quota.TABLE)).isEmpty();
  }

  @Test
  void safeModeStopsEveryInstanceFromWritingButNotFromReading() {
    node.call(create("/q/f", 1));
    node.call(new Request.SetTimes(path("/q/f"), -1, 5));
    assertThat(node.fault(new Caller("alice", List.of()), new Request.SetSafeMode(true)))
        .isEqualTo(Fault.ACCESS_DENIED);

    node.call(new Request.SetSafeMode(true));
    assertThat(other.call(new Request.GetSafeMode()).value()).isTrue();
    assertThat(other.fault(ROOT, mkdirs("/q/d"))).isEqualTo(Fault.SAFE_MODE);
    other.call(new Request.Locate(path("/q/f"), 0, 1));
    assertThat(other.stat("/q/f").atime()).isEqualTo(5);

    node.call(new Request.SetSafeMode(false));
    other.call(mkdirs("/q/d"));
  }

  private Reply.Summary usage(String directory) {
    return other.call(new Request.GetQuotaUsage(path(directory)));
  }
}
