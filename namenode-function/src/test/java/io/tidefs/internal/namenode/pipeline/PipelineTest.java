package io.tidefs.internal.namenode.pipeline;

import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Eras;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.Orphan;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PipelineTest {
  private final Rig rig = new Rig();
  private final Queue<Runnable> held = new ArrayDeque<>();
  private boolean holding;
  private final Rig.Node node =
      rig.start(
          10_000,
          task -> {
            if (holding) {
              held.add(task);
            } else {
              task.run();
            }
          });

  @BeforeEach
  void warmUp() {
    node.call(mkdirs("/d"));
    node.observed.reads.set(0);
    node.observed.commits.set(0);
  }

  @Test
  void waitingWritesShareOneLockingReadAndOneCommit() {
    List<Reply> replies =
        together(
            IntStream.range(0, 50).mapToObj(i -> mkdirs("/d/new/" + i)).toArray(Request<?>[]::new));
    assertThat(replies).containsOnly(new Reply.Done());
    assertThat(node.observed.reads).hasValue(1);
    assertThat(node.observed.commits).hasValue(1);
    assertThat(node.stat("/d/new").children()).isEqualTo(50);
  }

  @Test
  void eachCallOfABatchSeesThoseBeforeItAndSurvivesTheirRefusal() {
    List<Reply> replies =
        together(
            create("/d/f", 1),
            create("/d/f", 1),
            new Request.Rename(path("/d"), path("/e")),
            mkdirs("/e/g"));
    assertThat(((Reply.Failure) replies.get(1)).fault()).isEqualTo(Fault.BEING_WRITTEN);
    assertThat(node.observed.commits).hasValue(1);
    assertThat(node.list("/e")).containsExactly("f", "g");
    assertThat(rig.start(0, 1).list("/e")).containsExactly("f", "g");
    assertThat(node.stat("/d")).isNull();
  }

  @Test
  void aRowThatTheStoreRejectsFailsOnlyItsOwnCall() {
    node.observed.beforeCommit =
        changes -> {
          if (changes.stream()
              .anyMatch(
                  change ->
                      change.key() instanceof Entry.Id id && id.name().equals(Name.of("poison")))) {
            throw new StoreException(StoreException.Kind.FATAL, "no", null);
          }
        };
    assertThat(together(mkdirs("/d/a"), mkdirs("/d/poison"), mkdirs("/d/b")))
        .containsExactly(
            new Reply.Done(), new Reply.Failure(Fault.INTERNAL, "no"), new Reply.Done());
    assertThat(node.list("/d")).containsExactly("a", "b");
  }

  @Test
  void anAbsentRowIsReadAgainOnceItsGuardIsLocked() {
    node.call(mkdirs("/late"));
    long id = node.stat("/late").id();
    Contents contents =
        rig.rows(Contents.TABLE).stream().filter(row -> row.id() == id).findAny().orElseThrow();
    // A commit whose rows show one by one: the entry is there, and the contents row is to come.
    rig.write(new Change.Delete(contents.key()));
    Rig.Node reader = rig.start(0, 1);
    reader.observed.afterRead =
        (transaction, reads) -> {
          if (reads.contains(new Read(contents.key(), Lock.SHARED))) {
            reader.observed.afterRead = (later, others) -> {};
            rig.write(new Change.Insert(contents));
          }
        };

    assertThat(reader.stat("/late").id()).isEqualTo(id);
  }

  @Test
  void refusesACallWhoseReplyMayHaveBeenForgotten() {
    Call delete = rig.newCall(Rig.ROOT, new Request.Delete(path("/d"), false));
    node.submit(delete).join();
    node.call(mkdirs("/d"));
    for (int era = 0; era < 3; era++) {
      assertThat(node.submit(delete).join()).isEqualTo(new Reply.Flag(true));
      Eras.advance(rig.store);
    }

    assertThat(((Reply.Failure) node.submit(delete).join()).fault()).isEqualTo(Fault.TOO_LATE);
    assertThat(node.stat("/d")).isNotNull();
  }

  @Test
  void aMemberThatAlwaysAcknowledgesLateOnlySlowsAWriteDown() {
    rig.start(0, 1).ackMillis = 1100;

    assertThat(node.call(mkdirs("/d/slow"))).isEqualTo(new Reply.Done());
  }

  @Test
  void anOutageSendsAllWhoWaitAwayWithItsCause() {
    node.observed.beforeCommit =
        changes -> {
          throw new StoreException(StoreException.Kind.UNAVAILABLE, "gone", null);
        };

    assertThat(
            together(
                IntStream.range(0, 500)
                    .mapToObj(i -> mkdirs("/d/" + i))
                    .toArray(Request<?>[]::new)))
        .containsOnly(new Reply.Failure(Fault.UNAVAILABLE, "gone"));
    assertThat(node.observed.commits).hasValue(1);
  }

  @Test
  void aDamagedRowFailsOnlyTheCallThatNeedsIt() {
    node.call(mkdirs("/damaged"));
    rig.write(new Change.Delete(new Contents.Id(node.stat("/damaged").id())));
    List<Reply> replies = together(mkdirs("/d/a"), mkdirs("/damaged/a"), mkdirs("/d/b"));
    assertThat(((Reply.Failure) replies.get(1)).message()).contains("lacks a row of contents");
    assertThat(node.list("/d")).containsExactly("a", "b");
  }

  @Test
  void aResentCallGetsItsFirstReplyFromAnyInstance() {
    Call rename = rig.newCall(ROOT, new Request.Rename(path("/d"), path("/e")));
    assertThat(node.submit(rename).join()).isEqualTo(new Reply.Flag(true));
    node.call(mkdirs("/d"));
    assertThat(rig.start(0, 1).submit(rename).join()).isEqualTo(new Reply.Flag(true));
    assertThat(node.list("/")).containsExactly("d", "e");
    assertThat(node.list("/e")).isEmpty();
  }

  @Test
  void twoAttemptsInOneBatchTakeEffectOnce() {
    holding = true;
    Call call = rig.newCall(ROOT, new Request.Delete(path("/d"), false));
    List<CompletableFuture<Reply>> replies =
        List.of(node.submit(call), node.submit(mkdirs("/d")), node.submit(call));
    holding = false;
    held.remove().run();
    assertThat(replies.get(2).join()).isEqualTo(new Reply.Flag(true));
    assertThat(node.stat("/d")).isNotNull();
  }

  @Test
  void aRefusedCallStaysRefused() {
    Call delete = rig.newCall(ROOT, new Request.Delete(path("/later"), false));
    assertThat(node.submit(delete).join()).isEqualTo(new Reply.Flag(false));
    node.call(mkdirs("/later"));
    assertThat(node.submit(delete).join()).isEqualTo(new Reply.Flag(false));
    assertThat(node.stat("/later")).isNotNull();
  }

  @Test
  void aCommitOfUnknownOutcomeLeavesNothingStaleAndIsNotRepeated() {
    assertThat(node.list("/d")).isEmpty();
    node.observed.afterCommit =
        transaction -> {
          throw new StoreException(StoreException.Kind.UNAVAILABLE, "connection lost", null);
        };
    Call call = rig.newCall(ROOT, create("/d/f", 1));
    assertThat(node.submit(call).join())
        .isEqualTo(new Reply.Failure(Fault.UNAVAILABLE, "connection lost"));
    assertThat(node.list("/d")).containsExactly("f");
    assertThat(node.submit(call).join()).isEqualTo(new Reply.Found(node.stat("/d/f")));
  }

  @Test
  void aConflictStartsTheBatchOver() {
    node.observed.beforeCommit =
        changes -> {
          if (node.observed.commits.get() < 3) {
            throw new StoreException(StoreException.Kind.CONFLICT, "deadlock", null);
          }
        };
    node.call(mkdirs("/d/a"));
    assertThat(node.observed.commits).hasValue(3);
    assertThat(node.stat("/d").children()).isEqualTo(1);
  }

  @Test
  void aFullQueuePushesBack() {
    holding = true;
    List<CompletableFuture<Reply>> replies =
        IntStream.range(0, 10_000).mapToObj(i -> node.submit(mkdirs("/d"))).toList();
    assertThat(replies.get(0)).isNotDone();
    assertThat(((Reply.Failure) replies.get(9_999).join()).fault()).isEqualTo(Fault.UNAVAILABLE);
  }

  @Test
  void reapingFreesEveryRowOfADeletedTree() {
    rig.addDatanode(1, "ip", 1 << 20, System.currentTimeMillis());
    for (int i = 0; i < 600; i++) {
      long id = node.call(create("/d/" + (i < 550 ? "big" : "deep/er") + "/" + i, 1)).status().id();
      node.call(
          new Request.AddBlock(
              FsPath.ROOT,
              new Request.Lease(id, "writer"),
              null,
              new Request.Placement(List.of(), List.of(), null, false)));
    }
    node.call(new Request.Delete(path("/d"), true));
    while (!rig.rows(Orphan.TABLE).isEmpty()) {
      node.call(new Request.Reap());
    }
    assertThat(rig.rows(Entry.TABLE)).hasSize(1);
    assertThat(rig.rows(Contents.TABLE)).hasSize(1);
    assertThat(rig.rows(Block.TABLE)).isEmpty();
    assertThat(rig.rows(BlockOwner.TABLE)).isEmpty();
    assertThat(rig.rows(FileName.TABLE)).isEmpty();
    assertThat(rig.rows(OpenFile.TABLE)).isEmpty();
    assertThat(rig.rows(DeadReplica.TABLE)).hasSize(600);
  }

  /** Lets the calls queue up before the pipeline starts on them. */
  private List<Reply> together(Request<?>... requests) {
    holding = true;
    List<CompletableFuture<Reply>> replies = Stream.of(requests).map(node::submit).toList();
    holding = false;
    while (!held.isEmpty()) {
      held.remove().run();
    }
    return replies.stream().map(CompletableFuture::join).toList();
  }
}
