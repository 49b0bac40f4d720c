package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the random comparison with HDFS cannot reach, or must leave out. */
@Timeout(60)
class RulesTest {
  private static final Caller ALICE = new Caller("alice", List.of());
  private static final Caller BOB = new Caller("bob", List.of());

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);

  @BeforeEach
  void makeTmp() {
    node.call(new Request.Mkdirs(path("/tmp"), 01777, false));
  }

  @Test
  void theStickyBitProtectsAFileFromBeingRenamedOver() {
    assertThat(node.fault(ALICE, create("/tmp/hers", 1))).isNull();
    assertThat(node.fault(BOB, create("/tmp/his", 1))).isNull();
    assertThat(
            node.fault(
                BOB, new Request.StrictRename(path("/tmp/his"), path("/tmp/hers"), true, false)))
        .isEqualTo(Fault.ACCESS_DENIED);
  }

  @Test
  void aRecursiveDeleteLooksAtEveryPageOfTheSubtree() {
    IntStream.range(0, 600)
        .forEach(i -> assertThat(node.fault(ALICE, mkdirs("/tmp/d/" + i))).isNull());
    node.call(mkdirs("/tmp/d/zzz/kept"));
    assertThat(node.fault(ALICE, new Request.Delete(path("/tmp/d"), true)))
        .isEqualTo(Fault.ACCESS_DENIED);
    node.call(new Request.Delete(path("/tmp/d/zzz/kept"), false));
    assertThat(node.fault(ALICE, new Request.Delete(path("/tmp/d"), true))).isNull();
    assertThat(node.list("/tmp")).isEmpty();
  }

  @Test
  void aSummaryGoesOnAfterLettingWritersBackIn() {
    IntStream.range(0, 6000)
        .mapToObj(i -> node.submit(create("/tmp/" + i % 3 + "/" + i, 1)))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(node.call(new Request.Summarize(path("/tmp"))))
        .isEqualTo(new Reply.Summary(0, 6000, 4, 0, -1, -1));
  }

  @Test
  void aFullDirectoryTakesNoMoreButAllowsRenamesWithin() {
    node.call(mkdirs("/tmp/a"));
    long id = node.stat("/tmp").id();
    rig.write(new Change.Put(new Contents(id, Entry.ROOT_ID, Name.of("tmp"), 0, 0, 1 << 20)));
    assertThat(node.fault(ROOT, mkdirs("/tmp/b"))).isEqualTo(Fault.DIRECTORY_FULL);
    assertThat(node.call(new Request.Rename(path("/tmp/a"), path("/tmp/b"))).value()).isTrue();
  }

  @Test
  void refusesWhatItCannotStoreAndChangesNothing() {
    node.call(create("/tmp/f", 1));
    Caller longName = new Caller("u".repeat(256), List.of("supergroup"));
    Request.Create overwrite =
        new Request.Create(path("/tmp/f"), 0644, "writer", true, true, false, 1, 1000, 0);
    assertThat(node.fault(longName, overwrite)).isEqualTo(Fault.ILLEGAL_ARGUMENT);
    assertThat(node.fault(ROOT, new Request.SetOwner(path("/tmp/f"), null, "é".repeat(128))))
        .isEqualTo(Fault.ILLEGAL_ARGUMENT);
    assertThat(node.stat("/tmp/f").owner()).isEqualTo("root");
  }

  @Test
  void refusesBlocksBelowTheMinimumSize() {
    assertThat(
            node.fault(
                ROOT, new Request.Create(path("/f"), 0644, "writer", true, false, false, 1, 99, 0)))
        .isEqualTo(Fault.REFUSED);
  }

  @Test
  void saysThatReservedPathsAreNotSupported() {
    assertThat(node.fault(ROOT, new Request.Stat(path("/.reserved/raw/tmp"), false)))
        .isEqualTo(Fault.UNSUPPORTED);
  }
}
