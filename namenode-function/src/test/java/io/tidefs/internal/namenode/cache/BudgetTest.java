package io.tidefs.internal.namenode.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The cache within its bytes. */
@Timeout(120)
class BudgetTest {
  private static final int BUDGET = 200_000;

  private final Rig rig = new Rig();
  private final Rig.Node writer = rig.start(0, Runnable::run);
  private final Rig.Node small = rig.start(BUDGET, Runnable::run);

  @Test
  void theFootprintIsCloseToTheHeapThatTheTrieTakes() {
    long before = liveHeap();
    InodeTrie trie = new InodeTrie(new Territory(0, 1), 1 << 30);
    for (long id = 100_000; id < 300_000; id += 21) {
      trie.install(directoryOfTwentyFiles(id), new Ticket());
    }
    long taken = liveHeap() - before;
    assertThat((double) trie.bytes() / taken).isBetween(0.95, 1.15);

    trie.invalidate(Invalidation.EVERYTHING);
    Entry root = directory(Entry.ROOT.parentId(), "", Entry.ROOT_ID);
    for (int fill = 0; fill < 1000; fill++) {
      trie.install(factsOf(List.of(root)), new Ticket());
    }
    assertThat(trie.bytes()).isEqualTo(Footprint.of(root));
  }

  @Test
  void aDirectoryTooLargeForItIsListedInPagesAndSparesWhatIsHot() {
    plant("/large", 3000);
    plant("/other", 1);
    small.stat("/other/0");
    small.stat("/other/0");

    Set<Name> seen = new HashSet<>();
    Name after = Name.EMPTY;
    for (boolean more = true; more; ) {
      Reply.Page page = small.call(new Request.Listing(Rig.path("/large"), after, false));
      page.entries().forEach(status -> assertThat(seen.add(status.name())).isTrue());
      after = page.entries().get(page.entries().size() - 1).name();
      more = page.more();
      assertThat(small.cache.hasRoomFor(0)).isTrue();
      assertThat(small.isCached("/other/0")).isTrue();
    }
    assertThat(seen).hasSize(3000);
  }

  @Test
  void hotFilesOutliveTheColdOnesOfTheirDirectory() {
    plant("/d", 3000);
    for (int file = 0; file < 3000; file++) {
      small.stat("/d/" + file);
      small.stat("/d/" + file % 10);
    }

    assertThat(IntStream.range(0, 10)).allMatch(file -> small.isCached("/d/" + file));
    assertThat(IntStream.range(10, 3000).filter(file -> small.isCached("/d/" + file)).count())
        .isBetween(500L, 1000L);
  }

  @Test
  void lookupsOfAbsentNamesDoNotPileUp() {
    plant("/d", 2);
    IntStream.range(0, 5000).forEach(name -> assertThat(small.stat("/d/absent-" + name)).isNull());

    assertThat(small.cache.hasRoomFor(BUDGET / 2)).isTrue();
  }

  @Test
  void goingRoundTooManyFilesIsThrashingAndOneScanIsNot() {
    plant("/d", 1500);
    ThrashMeter meter = new ThrashMeter(0);
    List<Boolean> verdicts = new ArrayList<>();
    for (int round = 1; round <= 2; round++) {
      IntStream.range(0, 1500).forEach(file -> small.stat("/d/" + file));
      meter.update(TimeUnit.MINUTES.toNanos(round), 1500L * round, small.cache.refetched());
      verdicts.add(meter.isThrashing());
    }

    assertThat(verdicts).containsExactly(false, true);
  }

  private void plant(String directory, int files) {
    IntStream.range(0, files).forEach(file -> writer.call(Rig.create(directory + "/" + file, 1)));
  }

  private static Entry directory(long parentId, String name, long id) {
    return new Entry(parentId, Name.of(name), id, new Access(0755, "hive", "staff"), null);
  }

  private static Facts directoryOfTwentyFiles(long id) {
    List<Row> rows = new ArrayList<>();
    rows.add(directory(Entry.ROOT.parentId(), "", Entry.ROOT_ID));
    rows.add(directory(Entry.ROOT_ID, "day=" + id, id));
    rows.add(Contents.ofNew(directory(Entry.ROOT_ID, "day=" + id, id), 0).withChildren(20, 0));
    for (long file = id + 1; file <= id + 20; file++) {
      rows.add(
          new Entry(
              id,
              Name.of("part-" + file + ".parquet"),
              file,
              new Access(0644, "hive", "staff"),
              new FileAttributes(0, 0, 1, 1, 3, 1, 0, null)));
      rows.add(new Block(file, 0, file, 1, 1, true, Stream.of(1, 2, 3).toList()));
    }
    return factsOf(rows);
  }

  private static Facts factsOf(List<Row> rows) {
    return new Facts(rows.stream().collect(Collectors.toMap(Row::key, Optional::of)));
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
