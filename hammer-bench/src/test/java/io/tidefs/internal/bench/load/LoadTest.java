package io.tidefs.internal.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.load.LyingFileSystem.Lie;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LoadTest {
  private static final int THREADS = 3;
  private static final int DIRECTORIES = 6;
  private static final int FILES = Layout.FILES_PER_DIRECTORY;
  private static final Team TEAM = new Team(0, THREADS, 0, 1);

  private LyingFileSystem fs;
  private CheckedCalls calls;
  private Tree tree;

  @BeforeEach
  void makeTree(@TempDir java.nio.file.Path folder) throws Exception {
    fs = new LyingFileSystem();
    calls = new CheckedCalls(fs);
    tree =
        new Tree(
            new Path(folder.resolve("tree").toString()), new Layout(DIRECTORIES * FILES, false, 0));
    tree.grow(calls, 0, line -> {});
  }

  @ParameterizedTest
  @EnumSource
  void passesOnAnHonestFileSystemAndLeavesTheTreeAsItWas(Workload workload) throws Exception {
    Load load = workload.load(calls, tree, TEAM);
    load.prepare();
    Crew.forEach(THREADS, THREADS, thread -> steps(load, thread, 300));
    load.finish();

    assertThat(entries()).isEqualTo(DIRECTORIES * FILES);
  }

  @ParameterizedTest
  @CsvSource({
    "STAT, STAT_LENGTH, wrong answer to stat .*part-.*: expected \\d+ bytes. got \\d+",
    "STAT, STAT_TYPE, wrong answer to stat .*: expected a file",
    "OPEN, OPEN_THROWS, open of .*part-.* failed: .*out of order",
    "LIST, STAT_LENGTH, wrong answer to list .*: expected \\d+ bytes.*",
    "LIST, LIST_DROPS, wrong answer to list .*: part-.* is missing",
    "LIST, LIST_REPEATS, wrong answer to list .*: part-.* is listed twice",
    "LIST, LIST_INVENTS, wrong answer to list .*: ghost should not be there",
    "SPOTIFY, LIST_IS_STALE, wrong answer to list .*: tmp-0-\\d+ (is missing|should not be there)",
    "SPOTIFY, DELETE_DOES_NOTHING, wrong answer to list .*: tmp-0-\\d+ should not be there",
    "CREATE, CREATE_DOES_NOTHING, stat of .*new-0-.* failed: .*FileNotFoundException.*",
    "WRITE, STAT_LENGTH, wrong answer to stat .*new-0-.*: expected 1024 bytes. got 1025",
    "MKDIRS, MKDIRS_DOES_NOTHING, stat of .*new-0-.* failed: .*FileNotFoundException.*",
    "MKDIRS, MKDIRS_FALSE, wrong answer to mkdirs .*: it returned false",
    "RENAME, RENAME_DOES_NOTHING, wrong answer to delete .*: it returned false",
    "RENAME, RENAME_FALSE, wrong answer to rename .*: it returned false",
    "RENAME, DELETE_DOES_NOTHING, wrong answer to list .*: tmp-.* should not be there",
    "DELETE, DELETE_DOES_NOTHING, wrong answer to stat .*: it exists. but was deleted",
    "DELETE, DELETE_FALSE, wrong answer to delete .*: it returned false"
  })
  void catchesALie(Workload workload, Lie lie, String message) throws Exception {
    Load load = workload.load(calls, tree, TEAM);
    load.prepare();
    fs.tell(lie);

    assertThatThrownBy(
            () -> {
              steps(load, 0, 2000);
              load.finish();
            })
        .isInstanceOf(BenchFailure.class)
        .hasMessageMatching(message);
  }

  @Test
  void theMixWritesToListedDirectoriesWithoutGrowingThem() throws Exception {
    Load load = Workload.SPOTIFY.load(calls, tree, TEAM);
    load.prepare();
    int atStart = entries();
    assertThat(atStart).isEqualTo(DIRECTORIES * (FILES + 2));

    Set<Integer> sizes = new HashSet<>();
    for (int round = 0; round < 60; round++) {
      steps(load, round % THREADS, 500);
      sizes.add(entries());
    }

    // Left alone, the surplus of creates would have added about 600 entries.
    assertThat(sizes)
        .hasSizeGreaterThan(1)
        .allSatisfy(size -> assertThat(size).isBetween(atStart - 8, atStart + THREADS));
  }

  @Test
  void directoriesOfTheMixAreDeletedBeforeItsFiles() throws Exception {
    OwnEntries own = new OwnEntries(calls, tree, new SplittableRandom(1), 0, 4);
    own.fill();
    own.mkdirs();
    own.delete();

    assertThat(IntStream.range(0, DIRECTORIES).boxed().flatMap(d -> own.namesIn(d).stream()))
        .containsExactlyInAnyOrder("tmp-0-0", "tmp-0-1", "tmp-0-2", "tmp-0-3");
  }

  @Test
  void renamesCrossDirectories() throws Exception {
    Load load = Workload.RENAME.load(calls, tree, new Team(0, 1, 0, 1));
    load.prepare();
    Set<Integer> sizesOfOne = new HashSet<>();
    for (int step = 0; step < 100; step++) {
      assertThat(load.step(0)).isTrue();
      sizesOfOne.add(fs.listStatus(tree.directory(0)).length);
    }

    assertThat(sizesOfOne).hasSizeGreaterThan(1);
  }

  @Test
  void deleteIsRestockedForEachRound() throws Exception {
    Load load = Workload.DELETE.load(calls, tree, TEAM);
    for (int round = 0; round < 3; round++) {
      load.prepare();
      assertThat(steps(load, 0, 2000)).isEqualTo(1000);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CREATE_HOT", "MKDIRS_HOT", "RENAME_HOT", "DELETE_HOT"})
  void aHotWorkloadStaysInOneDirectory(Workload workload) throws Exception {
    Load load = workload.load(calls, tree, TEAM);
    load.prepare();
    steps(load, 0, 50);

    FileStatus[] directories =
        fs.globStatus(new Path(tree.directory(0), "../../../../*-hot-0/*/*/*"));
    assertThat(directories).hasSize(1);
    assertThat(fs.listStatus(directories[0].getPath())).hasSizeGreaterThanOrEqualTo(THREADS * 4);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPOTIFY", "CREATE_HOT", "RENAME_HOT", "DELETE_HOT"})
  void workersKeepOutOfEachOthersWay(Workload workload) throws Exception {
    Load first = workload.load(calls, tree, new Team(0, 3, 0, 2));
    Load second = workload.load(calls, tree, new Team(0, 3, 1, 2));
    first.prepare();
    second.prepare();

    assertThat(steps(first, 0, 200) + steps(first, 1, 200) + steps(second, 0, 200)).isEqualTo(600);
    first.finish();
    second.finish();
    assertThat(entries()).isEqualTo(DIRECTORIES * FILES);
  }

  @Test
  void aLargerTreeOnlyAddsToASmallerOne(@TempDir java.nio.file.Path folder) throws Exception {
    Path root = new Path(folder.toString());
    new Tree(root, new Layout(40, true, 0)).grow(calls, 0, line -> {});
    Tree large = new Tree(root, new Layout(1000, true, 1));
    large.grow(calls, 40, line -> {});

    assertThat(fs.getContentSummary(root).getFileCount()).isEqualTo(1000);
    assertThat(steps(Workload.LIST.load(calls, large, TEAM), 0, 100)).isEqualTo(100);
  }

  @Test
  void aWriteThatFailsAfterItTookEffectIsCountedAndMakesNoLaterAnswerWrong() throws Exception {
    Load load = Workload.SPOTIFY.load(calls, tree, TEAM);
    load.prepare();
    fs.tell(Lie.RENAME_LOSES_ITS_REPLY);

    Sample all = runToTheEnd(load);
    load.finish();

    assertThat(all.failed()).isPositive();
    assertThat(all.failed() + all.operations()).isEqualTo(2000);
    assertThat(all.firstFailure()).contains("rename of", "no reply");
  }

  @Test
  void aWrongAnswerEndsEvenARunThatOutlastsFailures() {
    fs.tell(Lie.STAT_LENGTH);

    assertThatThrownBy(() -> runToTheEnd(Workload.STAT.load(calls, tree, TEAM)))
        .hasMessageStartingWith("wrong answer to stat");
  }

  private static Sample runToTheEnd(Load load) throws InterruptedException {
    Schedule schedule = new Schedule(List.of(new Schedule.Step(1, 2000)));
    try (Round round = new Round(load, TEAM, new Pace(schedule, true))) {
      round.start();
      Sample all = Sample.none();
      while (!all.last()) {
        all = all.then(round.sample());
      }
      return all;
    }
  }

  private static int steps(Load load, int thread, int most) {
    int done = 0;
    while (done < most && load.step(thread)) {
      done++;
    }
    return done;
  }

  private int entries() throws IOException {
    int entries = 0;
    for (int directory = 0; directory < DIRECTORIES; directory++) {
      entries += fs.listStatus(tree.directory(directory)).length;
    }
    return entries;
  }
}
