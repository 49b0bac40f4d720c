package io.tidefs.internal.namenode.pipeline;

import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Quota;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Calls about a subtree that is too large to walk under locks. */
@Timeout(60)
class SubtreesTest {
  private static final Caller ALICE = new Caller("alice", List.of());
  private static final int FILES = 12 * Rig.MAX_LOCKED_WALK;
  private static final Request.Delete DELETE = new Request.Delete(path("/home/big"), true);

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);
  private final Rig.Node other = rig.start(0, 1);
  private final CompletableFuture<Boolean> walking = new CompletableFuture<>();
  private final CompletableFuture<Boolean> goOn = new CompletableFuture<>();

  @BeforeEach
  void plant() {
    node.call(new Request.Mkdirs(path("/home/big/wide"), 0777, true));
    node.call(new Request.Mkdirs(path("/home/big/x/y"), 0777, true));
    IntStream.range(0, FILES)
        .mapToObj(i -> node.submit(create("/home/big/wide/" + i, 1)))
        .toList()
        .forEach(CompletableFuture::join);
  }

  @Test
  void aCheckHoldsUpOnlyTheWritersOfItsOwnSubtree() {
    CompletableFuture<Reply> delete = startAndPause(rig.newCall(ALICE, DELETE));

    for (Rig.Node instance : List.of(node, other)) {
      instance.call(mkdirs("/home/sibling"));
      assertThat(instance.list("/home/big")).containsExactly("wide", "x");
      assertThat(instance.fault(ROOT, create("/home/big/x/y/f", 1))).isEqualTo(Fault.UNAVAILABLE);
      assertThat(instance.fault(ROOT, new Request.SetPermission(DELETE.path(), 0)))
          .isEqualTo(Fault.UNAVAILABLE);
    }

    goOn.complete(true);
    assertThat(delete.join()).isEqualTo(new Reply.Flag(true));
    assertThat(other.list("/home")).containsExactly("sibling");
  }

  @Test
  void aRefusalLiftsTheFreeze() {
    node.call(new Request.SetPermission(path("/home/big/wide"), 01777));
    node.call(new Request.SetOwner(path("/home/big/wide"), "bob", null));
    IntStream.range(0, FILES - 1)
        .mapToObj(i -> new Request.SetOwner(path("/home/big/wide/" + i), "alice", null))
        .map(node::submit)
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(node.fault(ALICE, DELETE)).isEqualTo(Fault.ACCESS_DENIED);
    assertThat(rig.rows(Entry.TABLE)).noneMatch(Entry::isFrozen);
  }

  @Test
  void anAbandonedFreezeIsLiftedAndWhatItFoundCountsNoMore() throws InterruptedException {
    CompletableFuture<Reply> delete = startAndPause(rig.newCall(ALICE, DELETE));
    // The walk has read this entry already.
    while (other.fault(ROOT, new Request.SetPermission(path("/home/big/wide"), 0755)) != null) {
      Thread.sleep(100);
    }

    goOn.complete(true);
    assertThat(((Reply.Failure) delete.join()).fault()).isEqualTo(Fault.ACCESS_DENIED);
  }

  @Test
  void aMoveToTheTrashIsCheckedAndMeasured() {
    node.call(new Request.Mkdirs(path("/trash"), 0777, true));
    node.call(new Request.SetQuota(path("/trash"), 1 << 20, Quota.NONE));
    node.call(new Request.SetQuota(path("/home"), 1 << 20, Quota.NONE));
    assertThat(namesIn("/home")).isEqualTo(FILES + 5);

    Request<?> move = new Request.StrictRename(DELETE.path(), path("/trash/big"), false, true);
    assertThat(node.fault(ALICE, move)).isNull();
    assertThat(namesIn("/home")).isOne();
    assertThat(namesIn("/trash")).isEqualTo(FILES + 5);
    assertThat(rig.rows(Entry.TABLE)).noneMatch(Entry::isFrozen);
  }

  @Test
  void aSummaryLetsWritersGoOn() {
    assertThat(node.call(new Request.Summarize(path("/home"))))
        .extracting(Reply.Summary::files, Reply.Summary::directories)
        .containsExactly((long) FILES, 5L);

    CompletableFuture<Reply> summary =
        startAndPause(rig.newCall(ROOT, new Request.Summarize(DELETE.path())));
    other.call(mkdirs("/home/big/x/y/z"));
    goOn.complete(true);
    assertThat(((Reply.Summary) summary.join()).files()).isEqualTo(FILES);
  }

  @Test
  void aResentSummaryJoinsTheWalkUnderWay() {
    IntStream.rangeClosed(0, Rig.MAX_LOCKED_WALK)
        .forEach(i -> node.call(mkdirs("/elsewhere/" + i)));
    Call call = rig.newCall(ROOT, new Request.Summarize(DELETE.path()));
    CompletableFuture<Reply> first = startAndPause(call);
    CompletableFuture<Reply> second = node.submit(call);
    // One that did not join would stop the other worker, and this would never be answered.
    node.call(new Request.Summarize(path("/elsewhere")));
    goOn.complete(true);
    assertThat(second.join()).isEqualTo(first.join());
  }

  @Test
  void aCheckSeesAChangeToItsTopFromBeforeTheFreeze() {
    node.call(create("/home/big/roots", 1));
    Read toFreeze = new Read(new Entry.Id(node.stat("/home").id(), Name.of("big")), Lock.EXCLUSIVE);
    AtomicBoolean changed = new AtomicBoolean();
    node.observed.beforeRead =
        reads -> {
          if (reads.equals(List.of(toFreeze)) && !changed.getAndSet(true)) {
            other.call(new Request.SetPermission(DELETE.path(), 01777));
          }
        };

    assertThat(node.fault(ALICE, DELETE)).isEqualTo(Fault.ACCESS_DENIED);
    assertThat(changed).isTrue();
  }

  @Test
  void aCachedSubtreeThatComesBackIsReadAnew() {
    other.list("/home/big/wide");
    node.call(new Request.Rename(path("/home/big"), path("/moved")));
    node.call(new Request.SetReplication(path("/moved/wide/999"), 7));
    node.call(new Request.Rename(path("/moved"), path("/home/big")));

    assertThat(other.stat("/home/big/wide")).isNotNull();
    assertThat(other.stat("/home/big/wide/999").replication()).isEqualTo(7);
  }

  /** Stops the call between the two pages of the wide directory, which no locked walk reaches. */
  private CompletableFuture<Reply> startAndPause(Call call) {
    long wide = node.stat("/home/big/wide").id();
    node.observed.beforeScan =
        range -> {
          if (Objects.equals(range.partition(), wide) && range.after() != null) {
            walking.complete(true);
            goOn.join();
          }
        };
    CompletableFuture<Reply> reply = node.submit(call);
    walking.join();
    return reply;
  }

  private long namesIn(String directory) {
    return other.call(new Request.GetQuotaUsage(path(directory))).files();
  }
}
