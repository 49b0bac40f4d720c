package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.bench.LyingFileSystem.Lie;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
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
  private static final int FILES = 5;

  private LyingFileSystem fs;
  private CheckedCalls calls;
  private Tree tree;

  @BeforeEach
  void makeTree(@TempDir java.nio.file.Path folder) throws Exception {
    fs = new LyingFileSystem();
    calls = new CheckedCalls(fs);
    tree = new Tree(new Path(folder.resolve("tree").toString()), DIRECTORIES, FILES);
    tree.makeDirectories(calls);
    tree.writeFiles(calls, line -> {});
  }

  @ParameterizedTest
  @EnumSource
  void passesOnAnHonestFileSystemAndLeavesTheTreeAsItWas(Workload workload) throws Exception {
    Load load = workload.load(calls, tree, THREADS);
    load.prepare();
    Crew.forEach(THREADS, THREADS, thread -> steps(load, thread, 1000));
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
    "MKDIRS, MKDIRS_DOES_NOTHING, stat of .*new-0-.* failed: .*FileNotFoundException.*",
    "MKDIRS, MKDIRS_FALSE, wrong answer to mkdirs .*: it returned false",
    "RENAME, RENAME_DOES_NOTHING, wrong answer to delete .*: it returned false",
    "RENAME, RENAME_FALSE, wrong answer to rename .*: it returned false",
    "RENAME, DELETE_DOES_NOTHING, wrong answer to list .*: tmp-.* should not be there",
    "DELETE, DELETE_DOES_NOTHING, wrong answer to stat .*: it exists. but was deleted",
    "DELETE, DELETE_FALSE, wrong answer to delete .*: it returned false"
  })
  void catchesALie(Workload workload, Lie lie, String message) throws Exception {
    Load load = workload.load(calls, tree, THREADS);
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
    Load load = Workload.SPOTIFY.load(calls, tree, THREADS);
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
    Load load = Workload.RENAME.load(calls, tree, 1);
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
    Load load = Workload.DELETE.load(calls, tree, THREADS);
    for (int round = 0; round < 3; round++) {
      load.prepare();
      assertThat(steps(load, 0, 1000)).isEqualTo(100 * THREADS);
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
