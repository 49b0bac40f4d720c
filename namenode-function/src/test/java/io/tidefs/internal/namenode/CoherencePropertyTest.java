package io.tidefs.internal.namenode;

import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.Orphan;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is done on whichever instance, every cache agrees with an instance that has none. */
@Timeout(120)
class CoherencePropertyTest {
  private final Rig rig = new Rig();
  private final Rig.Node uncached = rig.start(0, Runnable::run);
  private final List<Rig.Node> nodes =
      List.of(
          rig.start(0, 2),
          rig.start(0, 2),
          rig.start(1, 2),
          rig.start(2, 3),
          rig.start(4000, Runnable::run));

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void afterEveryBurstOfRacingCalls(long seed) {
    Random random = new Random(seed);
    for (int burst = 0; burst < 300; burst++) {
      List<CompletableFuture<Reply>> racing = new ArrayList<>();
      for (int i = 0; i < 6; i++) {
        racing.add(
            anyNode(random).submit(random.nextBoolean() ? anyWrite(random) : anyRead(random)));
      }
      assertThat(racing.stream().map(CompletableFuture::join))
          .noneMatch(
              reply ->
                  reply instanceof Reply.Failure failure
                      && (failure.fault() == Fault.INTERNAL
                          || failure.fault() == Fault.UNAVAILABLE));
      for (int i = 0; i < 20; i++) {
        Call read = rig.newCall(ROOT, anyRead(random));
        assertThat(anyNode(random).submit(read).join())
            .as("burst %d: %s", burst, read)
            .isEqualTo(uncached.submit(read).join());
      }
    }
    while (!rig.rows(Orphan.TABLE).isEmpty()) {
      uncached.call(new Request.Reap());
    }
    assertThatTheRowsFormOneTree();
  }

  private void assertThatTheRowsFormOneTree() {
    List<Entry> entries = rig.rows(Entry.TABLE);
    Reply.Summary reachable = uncached.call(new Request.Summarize(FsPath.ROOT));
    assertThat(reachable.files() + reachable.directories()).isEqualTo(entries.size());
    assertThat(rig.rows(Contents.TABLE))
        .hasSize((int) reachable.directories())
        .allSatisfy(
            contents -> {
              assertThat(entries)
                  .filteredOn(entry -> entry.parentId() == contents.id())
                  .hasSize(contents.childCount());
              assertThat(entries)
                  .filteredOn(entry -> entry.id() == contents.id())
                  .map(Entry::key)
                  .containsExactly(new Entry.Id(contents.parentId(), contents.name()));
            });
    assertThat(rig.rows(FileName.TABLE))
        .containsExactlyInAnyOrderElementsOf(
            entries.stream().filter(entry -> !entry.isDirectory()).map(FileName::of).toList());
  }

  private Rig.Node anyNode(Random random) {
    return nodes.get(random.nextInt(nodes.size()));
  }

  private static Request<?> anyRead(Random random) {
    FsPath path = random.nextInt(8) == 0 ? FsPath.ROOT : path(anyPath(random));
    return random.nextBoolean()
        ? new Request.Stat(path, false)
        : new Request.Listing(path, Name.EMPTY, false);
  }

  private static Request<?> anyWrite(Random random) {
    String path = anyPath(random);
    return switch (random.nextInt(9)) {
      case 0, 1 -> Rig.mkdirs(path);
      case 2 -> Rig.create(path, 1);
      case 3, 4 -> new Request.Rename(path(path), path(anyPath(random)));
      case 5 -> new Request.StrictRename(path(path), path(anyPath(random)), true, false);
      case 6 -> new Request.Delete(path(path), true);
      case 7 -> new Request.SetPermission(path(path), random.nextInt(01000));
      default -> new Request.SetTimes(path(path), random.nextInt(1000), -1);
    };
  }

  private static String anyPath(Random random) {
    return random
        .ints(random.nextInt(1, 4), 0, 3)
        .mapToObj(name -> "/" + name)
        .collect(Collectors.joining());
  }
}
