package io.tidefs.internal.namenode.cache;

import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.StoreException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class CacheTest {
  private final Rig rig = new Rig();
  private final Rig.Node reader = rig.start(Rig.AMPLE_CACHE, Runnable::run);
  private final Rig.Node writer = rig.start(Rig.AMPLE_CACHE, Runnable::run);

  @Test
  void aSecondReadNeedsNoStore() {
    writer.call(create("/a/b/f", 1));
    Runnable reads =
        () -> {
          assertThat(reader.stat("/a/b/f")).isNotNull();
          assertThat(reader.stat("/a/absent")).isNull();
          assertThat(reader.list("/a/b")).containsExactly("f");
        };
    assertThat(storeReads(reader, reads)).isPositive();
    assertThat(storeReads(reader, reads)).isZero();
  }

  @Test
  void aWriterPatchesItsOwnListing() {
    writer.call(create("/d/a", 1));
    writer.call(create("/d/b", 1));
    writer.call(new Request.Rename(path("/d/a"), path("/d/c")));
    writer.call(new Request.Delete(path("/d/b"), false));
    assertThat(storeReads(writer, () -> assertThat(writer.list("/d")).containsExactly("c")))
        .isZero();
  }

  @Test
  void aChangeElsewhereCostsOnlyThatName() {
    writer.call(create("/d/a", 1));
    writer.call(create("/d/b", 1));
    reader.list("/d");
    writer.call(new Request.SetReplication(path("/d/a"), 2));
    assertThat(storeReads(reader, () -> reader.stat("/d/b"))).isZero();
    assertThat(reader.stat("/d/a").replication()).isEqualTo(2);
    assertThat(storeReads(reader, () -> reader.list("/d"))).isZero();
  }

  @Test
  void aListingIsMendedWithoutReadingItAgain() {
    IntStream.range(0, 100).forEach(i -> writer.call(create("/d/" + i, 1)));
    writer.call(mkdirs("/d/sub"));
    reader.list("/d");
    writer.call(new Request.Rename(path("/d/0"), path("/d/new")));
    writer.call(mkdirs("/d/sub/child"));
    AtomicInteger rows = new AtomicInteger();
    reader.observed.afterRead = (transaction, reads) -> rows.addAndGet(reads.size());
    assertThat(reader.list("/d")).hasSize(101).contains("new").doesNotContain("0");
    assertThat(rows).hasValueBetween(1, 20);
    assertThat(reader.stat("/d/sub").children()).isEqualTo(1);
  }

  @Test
  void anInstanceDoesNotCacheAnotherDeploymentsFiles() {
    writer.call(create("/d/f", 1));
    Rig.Node stranger = rig.start(1 - Routing.deploymentOf(path("/d"), 2), 2);
    stranger.stat("/d/f");
    stranger.list("/d");
    writer.call(new Request.Rename(path("/d/f"), path("/d/g")));
    assertThat(stranger.stat("/d/f")).isNull();
    assertThat(stranger.list("/d")).containsExactly("g");
  }

  @Test
  void aFillThatIsOvertakenByAWriteIsDropped() {
    writer.call(create("/f", 1));
    reader.observed.afterRead =
        (transaction, reads) -> {
          if (reads.get(0).lock() == Lock.SHARED) {
            // As if the reader had paused between its transaction and its cache.
            transaction.rollback();
            writer.call(new Request.SetReplication(path("/f"), 2));
          }
        };
    assertThat(reader.stat("/f").replication()).isEqualTo(1);
    reader.observed.afterRead = (transaction, reads) -> {};
    assertThat(reader.stat("/f").replication()).isEqualTo(2);
  }

  @Test
  void aWritersOwnRowsAreDroppedIfOvertaken() {
    reader.call(mkdirs("/d"));
    reader.observed.afterCommit =
        transaction -> writer.call(new Request.Delete(path("/d/f"), false));
    reader.call(create("/d/f", 1));
    assertThat(reader.stat("/d/f")).isNull();
    assertThat(reader.list("/d")).isEmpty();
  }

  @Test
  void aNameThatTheCacheWronglyTakesForFreeIsNotTakenTwice() {
    reader.call(mkdirs("/d"));
    reader.expire();
    writer.call(mkdirs("/d/taken"));
    long id = writer.stat("/d/taken").id();

    assertThat(reader.fault(Rig.ROOT, create("/d/taken", 1))).isEqualTo(Fault.ALREADY_EXISTS);
    assertThat(writer.stat("/d/taken").id()).isEqualTo(id);
    assertThat(writer.stat("/d").children()).isEqualTo(1);
  }

  @Test
  void aWriterFindsAnInstanceThatJoinedSinceItsLastWrite() {
    writer.call(create("/f", 1));
    Rig.Node newcomer = rig.start(0, 1);
    newcomer.stat("/f");
    writer.call(new Request.Delete(path("/f"), false));
    assertThat(newcomer.stat("/f")).isNull();
  }

  @Test
  void aWriterWaitsWithoutLocksUntilASilentMemberHasLeft() {
    Rig.Node patient = rig.start(0, 1);
    patient.call(create("/f", 1));
    reader.stat("/f");
    reader.deaf = true;
    CompletableFuture<Boolean> locked = new CompletableFuture<>();
    patient.observed.afterRead = (transaction, reads) -> locked.complete(true);
    CompletableFuture<Reply> delete = patient.submit(new Request.Delete(path("/f"), false));
    locked.join();
    // This read has to get the lock that the writer took.
    assertThat(writer.stat("/f")).isNotNull();
    assertThat(delete).isNotDone();
    reader.membership.leave();
    assertThat(delete.join()).isEqualTo(new Reply.Flag(true));
    assertThat(reader.stat("/f")).isNull();
  }

  @Test
  void aFileCanBeOpenedWhenItsAccessTimeCannotBeStored() {
    writer.call(create("/f", 1));
    writer.call(new Request.SetTimes(path("/f"), -1, 1));
    Request.Locate open = new Request.Locate(path("/f"), 0, 1);
    reader.observed.beforeCommit =
        changes -> {
          throw new StoreException(StoreException.Kind.FATAL, "disk full", null);
        };
    reader.call(open);
    assertThat(reader.stat("/f").atime()).isEqualTo(1);
    writer.call(open);
    assertThat(reader.stat("/f").atime()).isGreaterThan(1);
  }

  @Test
  void nothingFromBeforeAnExpiryIsServedAfterIt() throws IOException {
    rig.addDatanode(1, "ip", 1 << 20, System.currentTimeMillis());
    Request.Lease lease = new Request.Lease(writer.call(create("/a/f", 1)).status().id(), "writer");
    Reply.PlacedBlock block =
        reader
            .call(
                new Request.AddBlock(
                    path("/a/f"),
                    lease,
                    null,
                    new Request.Placement(List.of(), List.of(), null, false)))
            .last();
    reader.expire();
    writer.call(
        new Request.Complete(
            path("/a/f"), lease, new Request.BlockRef(block.id(), block.generation(), 7)));
    writer.call(new Request.Rename(path("/a"), path("/b")));
    assertThat(reader.stat("/a")).isNull();
    assertThat(reader.stat("/b/g")).isNull();
    reader.membership.maintain();
    reader.stat("/b/f");
    assertThat(reader.call(new Request.Locate(path("/b/f"), 0, 1)).sealedLength()).isEqualTo(7);
  }

  @Test
  void staysWithinItsBudgetAndKeepsWhatIsHot() {
    Rig.Node small = rig.start(20_000, Runnable::run);
    writer.call(create("/hot/f", 1));
    small.stat("/hot/f");
    int hotMisses = 0;
    for (int i = 0; i < 200; i++) {
      writer.call(create("/cold/" + i + "/f", 1));
      assertThat(small.list("/cold/" + i)).containsExactly("f");
      hotMisses += Math.min(1, storeReads(small, () -> small.stat("/hot/f")));
    }
    assertThat(hotMisses).isLessThan(3);
    assertThat(storeReads(small, () -> small.list("/cold/0"))).isPositive();
    assertThat(small.list("/cold")).hasSize(200);
  }

  private static int storeReads(Rig.Node node, Runnable action) {
    int before = node.observed.reads.get();
    action.run();
    return node.observed.reads.get() - before;
  }
}
