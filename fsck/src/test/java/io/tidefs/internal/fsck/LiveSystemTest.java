package io.tidefs.internal.fsck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.Marks;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.XAttrRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Writes at the worst moments, and the protocol that a repair owes to running instances. */
class LiveSystemTest extends Fixture {
  @Test
  void renamesAfterEveryPageRaiseNoAlarm() {
    fill(mkdir(root, "wide"), 1500);
    Entry late = mkdir(root, "late");
    List<Entry> homes = List.of(a, c, late);
    List<Entry> restless = new ArrayList<>(List.of(b));
    for (int i = 0; i < 20; i++) {
      restless.add(create(late, "file" + i, 1, null));
    }
    Random random = new Random(1);
    afterScan =
        range ->
            restless.replaceAll(entry -> rename(entry, homes.get(random.nextInt(homes.size()))));
    for (int run = 0; run < 5; run++) {
      assertThat(run(true).findings()).isEmpty();
    }
  }

  @Test
  void aFileThatDodgesEveryFullScanIsStillFound() {
    fill(c, 1500);
    Entry late = mkdir(root, "late");
    f = rename(f, late);
    afterScan =
        range -> {
          if (range.table() == Entry.TABLE && range.partition() == null) {
            f = rename(f, range.after() == null ? a : late);
          }
        };
    assertSound();
  }

  @Test
  void anAttributeThatIsSetBehindTheScanIsNoStray() {
    NamedValue value = new NamedValue(new XAttrName(XAttrName.Namespace.USER, "a"), Bytes.EMPTY);
    afterScan =
        range -> {
          if (range.table() == OpenFile.TABLE) {
            Stream.of(f, b)
                .forEach(
                    entry ->
                        put(
                            entry.with(Marks.NONE.withXAttrs(1, false)),
                            new XAttrRow(entry.id(), 0, value)));
          }
        };
    assertThat(run(true).findings()).isEmpty();
    assertThat(all(XAttrRow.TABLE)).hasSize(2);
  }

  @Test
  void twoDirectoriesThatTradePlacesAreNoCycle() {
    for (int i = 0; i < 1000; i++) {
      mkdir(c, "d" + i);
    }
    Entry late = mkdir(root, "late");
    Entry inner = rename(a, late);
    afterScan =
        range -> {
          if (range.table() == Contents.TABLE) {
            afterScan = ignored -> {};
            rename(late, rename(inner, root));
          }
        };
    assertSound();
  }

  @Test
  void aFileThatIsDeletedAndReapedDuringTheCheckIsNotMissing() {
    AtomicInteger scans = new AtomicInteger();
    List<Block> blocks = all(Block.TABLE);
    afterScan =
        range -> {
          if (range.table() == Block.TABLE && scans.incrementAndGet() == 2) {
            unlink(f);
            for (Block block : blocks) {
              delete(block.key(), new BlockOwner.Id(block.id()));
              block.volumes().forEach(node -> datanodes.fileOf(node, block).toFile().delete());
            }
          }
        };
    assertSound();
    assertThat(all(Block.TABLE)).isEmpty();
  }

  @Test
  void aHugeDirectoryIsCountedOnlyWhileItIsQuiet() {
    fill(c, ChildCountCheck.MOST_UNDER_LOCK + 1);
    AtomicInteger names = new AtomicInteger();
    afterScan = range -> create(c, "~" + (10_000 + names.incrementAndGet()), 0, null);
    assertSound("unchecked /c");
    afterScan = range -> {};
    addChildren(c.id(), 1);
    assertRepairs("wrong-child-count /c");
  }

  @Test
  void aRepairInvalidatesUnderItsLockAndBeforeItCommits() {
    addChildren(c.id(), 5);
    List<Invalidation> heard = new ArrayList<>();
    messenger =
        (member, invalidations) -> {
          heard.addAll(invalidations);
          assertThat(contents(c).childCount()).isEqualTo(5);
          try (Transaction fill = store.begin()) {
            assertThatThrownBy(() -> fill.read(new Contents.Id(c.id()), Lock.SHARED))
                .isInstanceOf(StoreException.class);
          }
          return CompletableFuture.completedFuture(true);
        };
    assertRepairs("wrong-child-count /c");
    assertThat(heard).containsExactly(Invalidation.EVERYTHING);
  }

  @Test
  void aRepairThatIsNotAcknowledgedIsNotCommitted() {
    addChildren(c.id(), 5);
    messenger = (member, invalidations) -> new CompletableFuture<>();
    assertThatThrownBy(() -> run(true)).hasMessageContaining("not acknowledging");
    assertThat(contents(c).childCount()).isEqualTo(5);
  }

  private void fill(Entry directory, int files) {
    long first = Counter.advance(store, Counter.INODE_IDS, files);
    FileAttributes empty = f.file().withBlocks(0, 0);
    put(
        IntStream.range(0, files)
            .mapToObj(i -> new Entry(directory.id(), Name.of("n" + i), first + i, ALICE, empty))
            .flatMap(entry -> Stream.of(entry, FileName.of(entry)))
            .toArray(Row[]::new));
    addChildren(directory.id(), files);
  }
}
