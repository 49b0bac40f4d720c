package io.tidefs.internal.namenode;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.cache.HotSet;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.HotPage;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WarmerTest {
  private static final Territory ALL = new Territory(0, 1);

  private final Rig rig = new Rig();
  private final Rig.Node writer = rig.start(Rig.AMPLE_CACHE, Runnable::run);
  private final Rig.Node old = rig.start(Rig.AMPLE_CACHE, Runnable::run);
  private final HotSet hotSet = new HotSet(rig.store, 0);

  @BeforeEach
  void useSomeFilesAndRecordThem() {
    Stream.of("/listed/a", "/listed/b", "/part/hot", "/part/cold")
        .forEach(file -> writer.call(Rig.create(file, 1)));
    for (int i = 0; i < 2; i++) {
      old.list("/listed");
      old.stat("/part/hot");
    }
    hotSet.record(old.cache.hotSpots(1000));
  }

  @Test
  void aNewInstanceHasTheHotSetCachedAndNoMore() throws Exception {
    Rig.Node fresh = warmedAfter(100);
    int reads = fresh.observed.reads.get();

    assertThat(fresh.list("/listed")).containsExactly("a", "b");
    assertThat(fresh.stat("/part/hot")).isNotNull();
    assertThat(fresh.observed.reads).hasValue(reads);
    assertThat(fresh.stat("/part/cold")).isNotNull();
    assertThat(fresh.observed.reads).hasValueGreaterThan(reads);
  }

  @Test
  void aSetThatIsOutOfDateGivesNoOldAnswers() throws Exception {
    writer.call(new Request.Delete(Rig.path("/listed/a"), false));
    writer.call(new Request.Rename(Rig.path("/part"), Rig.path("/moved")));
    Rig.Node fresh = warmedAfter(100);
    writer.call(Rig.create("/listed/c", 1));

    assertThat(fresh.list("/listed")).containsExactly("b", "c");
    assertThat(fresh.stat("/part/hot")).isNull();
  }

  @Test
  void aFewCallsAreNotWorthWarmingFor() throws Exception {
    assertThat(warmedAfter(3).observed.reads).hasValue(0);
  }

  @Test
  void theRecordIsBoundedAndReplacesTheLast() {
    List<Name> names = IntStream.range(0, 100_000).mapToObj(i -> Name.of("file-" + i)).toList();
    hotSet.record(List.of(new HotPage.Spot(Rig.path("/large"), names)));
    List<Name> kept = hotSet.load().stream().flatMap(spot -> spot.names().stream()).toList();
    assertThat(kept).hasSizeBetween(20_000, 50_000).isEqualTo(names.subList(0, kept.size()));

    hotSet.record(List.of(new HotPage.Spot(Rig.path("/small"), List.of())));
    assertThat(hotSet.load()).containsExactly(new HotPage.Spot(Rig.path("/small"), List.of()));
  }

  private Rig.Node warmedAfter(int calls) throws InterruptedException {
    Rig.Node fresh = rig.start(Rig.AMPLE_CACHE, Runnable::run);
    Warmer warmer =
        new Warmer(
            hotSet,
            fresh.cache,
            (call, replyTo) -> replyTo.accept(fresh.submit(call).join()),
            "root",
            Clock.SYSTEM);
    warmer.emptied(ALL);
    warmer.takeTurn(0);
    for (int turn = 0; turn < 3; turn++) {
      warmer.takeTurn(calls + turn);
    }
    return fresh;
  }
}
