package io.tidefs.internal.acceptance.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.XAttrSetFlag;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * TideFS answers as stock HDFS does. The system properties {@code comparison.seed} and {@code
 * comparison.steps} choose the random run.
 */
@ExtendWith(SharedCluster.class)
class SameAsHdfsIT {
  private static final Caller WRITER = new Caller(User.SUPERUSER, Via.FILE_SYSTEM);
  private static final FsPermission MODE = new FsPermission("755");

  private static StockHdfs hdfs;

  @BeforeAll
  static void startHdfs(@TempDir Path directory) throws IOException {
    hdfs = new StockHdfs(directory, Map.of());
  }

  @AfterAll
  static void stopHdfs() {
    hdfs.close();
  }

  @Test
  void onRandomCalls(Cluster tidefs) throws Exception {
    Coverage coverage =
        RandomRun.compare(hdfs, tidefs.configuration(), RandomRun.SEED, RandomRun.STEPS);

    System.out.println(coverage);
    coverage.assertComplete();
  }

  @Test
  void onAFileThatIsCutWithinABlock(Cluster tidefs) throws Exception {
    try (var comparison = new Comparison("Cut", hdfs.configuration(), tidefs.configuration())) {
      byte[] bytes = "0123456789".repeat(1000).getBytes(UTF_8);
      for (Call call :
          List.of(
              write("/cut"),
              FileCalls.append(WRITER, "/cut", false, bytes),
              FileCalls.truncate(User.SUPERUSER, "/cut", NewFile.BLOCK_SIZE + 777),
              FileCalls.append(WRITER, "/cut", false, bytes))) {
        assertThat(comparison.step(call)).isTrue();
        comparison.inspect(ReadCalls.wholeTree());
        comparison.step(ReadCalls.read(WRITER, "/cut"));
      }
    }
  }

  @Test
  void onADirectoryOfSeveralPages(Cluster tidefs) throws Exception {
    try (var comparison = new Comparison("Pages", hdfs.configuration(), tidefs.configuration())) {
      // The first page ends among the names whose first byte is negative.
      for (int i = 0; i < 1050; i++) {
        assertThat(comparison.step(mkdirs("/wide/é" + i))).isTrue();
      }
      for (String name : List.of("a", "A", "a ", "日本語", "🌊", "é5 file", "~")) {
        assertThat(comparison.step(write("/wide/" + name))).isTrue();
      }
      for (boolean located : List.of(false, true)) {
        for (Via via : Via.values()) {
          comparison.step(ReadCalls.list(new Caller(User.ALICE, via), "/wide", located));
        }
        for (String after : List.of("é", "é1", "é1005", "é999", "🌊", "B", "a", "~")) {
          comparison.step(ReadCalls.page(User.ALICE, "/wide", after, located));
        }
      }
      comparison.step(
          BatchedListings.list(User.ALICE, List.of("/", "/wide", "/absent", "/wide/a"), false));
      comparison.step(TreeCalls.delete(WRITER, "/wide", true));
      comparison.inspect(ReadCalls.wholeTree());
    }
  }

  @Test
  void atTheLimitsOfAPath(Cluster tidefs) throws Exception {
    try (var comparison = new Comparison("Limits", hdfs.configuration(), tidefs.configuration())) {
      for (int excess : List.of(1, 0)) {
        for (String path :
            List.of(
                Picker.pathOfDepth("/deep", Picker.MAX_PATH_DEPTH + excess),
                Picker.pathOfLength("/long", Picker.MAX_PATH_LENGTH + excess))) {
          assertThat(comparison.step(write(path))).isEqualTo(excess == 0);
          comparison.step(ReadCalls.read(WRITER, path));
          comparison.step(TreeCalls.delete(WRITER, path, false));
          assertThat(comparison.step(mkdirs(path))).isEqualTo(excess == 0);
          comparison.step(ReadCalls.list(WRITER, Tree.parent(path), false));
        }
      }
      comparison.step(ReadCalls.contentSummary(WRITER, Tree.ROOT));
    }
  }

  @Test
  void atTheLimitsOfAttributes(Cluster tidefs) throws Exception {
    try (var comparison = new Comparison("XAttrs", hdfs.configuration(), tidefs.configuration())) {
      comparison.step(mkdirs("/d"));
      for (int i = 10; i < 43; i++) {
        byte[] value = new byte[XAttrCalls.MAX_BYTES - 2];
        value[i] = 1;
        String name = (i % 2 == 0 ? "user." : "trusted.") + i;
        Call set =
            XAttrCalls.set(User.SUPERUSER, "/d", name, value, EnumSet.of(XAttrSetFlag.CREATE));
        assertThat(comparison.step(set)).isEqualTo(i < 42);
      }
      for (String name : List.of("user.10", "trusted.41", "user.20")) {
        assertThat(comparison.step(XAttrCalls.remove(User.SUPERUSER, "/d", name))).isTrue();
      }
    }
  }

  @Test
  void whenAskedAboutTheCluster(Cluster tidefs) throws Exception {
    try (var comparison = new Comparison("Asking", hdfs.configuration(), tidefs.configuration())) {
      for (User user : List.of(User.SUPERUSER, User.ALICE)) {
        for (var question : AbsentFeatureCalls.ABOUT_THE_CLUSTER) {
          comparison.step(AbsentFeatureCalls.ask(user, question, ""));
        }
        assertThat(comparison.step(PolicyCalls.list(user))).isTrue();
        assertThat(comparison.step(AbsentFeatureCalls.trashRoot(user, "/a/b"))).isTrue();
      }
    }
  }

  private static Call mkdirs(String path) {
    return TreeCalls.mkdirs(WRITER, path, MODE, true);
  }

  private static Call write(String path) {
    return CreateCalls.writeWhole(WRITER, NewFile.plain(path), new byte[100]);
  }
}
