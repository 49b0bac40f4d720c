package io.tidefs.internal.acceptance.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.backup.hdfs.HdfsNamespace;
import io.tidefs.internal.store.row.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.CachePoolInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the import makes of a stock NameNode's files, with no cluster to put it in. */
class ImageIT {
  private final List<String> report = new ArrayList<>();

  @TempDir Path scratch;

  @Test
  void reportsEveryObstacleAtOnce() throws Exception {
    try (OldHdfs hdfs =
        new OldHdfs(
            scratch.resolve("hdfs"),
            0,
            Map.of(
                "hadoop.security.key.provider.path", "jceks://file" + scratch.resolve("keys.jks"),
                "dfs.namenode.fs-limits.max-component-length", "0",
                "dfs.namenode.fs-limits.max-xattr-size", "32768",
                "dfs.namenode.fs-limits.max-xattrs-per-inode", "100",
                "dfs.replication.max", "600"))) {
      DFSTestUtil.createKey("key", hdfs.cluster, hdfs.cluster.getConfiguration(0));
      addObstacles(hdfs.fs);
      hdfs.save();
      hdfs.fs.setSafeMode(SafeModeAction.LEAVE);
      hdfs.fs.mkdirs(hdfs("/later"));

      assertRefused(hdfs.nameDirectory(), "cannot be imported as it is. Nothing was changed");
    }
    assertThat(String.join("\n", report))
        .containsPattern("The NameNode is running.*\n  .*in_use.lock")
        .containsPattern("Edits are not in the image.*\n  1 in edits_inprogress")
        .containsPattern("Snapshots.*\n  /a/snapped\n")
        .containsPattern("Erasure coding.*\n  /striped\n  /striped/f\n")
        .containsPattern("Encryption zones.*\n  /zone\n")
        .containsPattern("Symbolic links.*\n  /link\\?\\[2J\n")
        .containsPattern("Quotas by storage type.*\n  /a\n")
        .containsPattern("Cache pools.*\n  1, with 0 directives\n")
        .containsPattern("Names of over 255 bytes.*\n(  /n{256}\\d+\n){20}  and 2 more\n")
        .containsPattern("Owners, groups.*\n  /a\n")
        .containsPattern("attributes of over 16384 bytes.*\n  /a\n")
        .containsPattern("Inodes with over 32.*\n  /a\n")
        .containsPattern("Replication above 512.*\n  /many$")
        .doesNotContain("/replicated", "contradicts", "does not know");
  }

  @Test
  void readsACompressedImageInPartsAndRefusesItOnceDamaged() throws Exception {
    Path current;
    List<String> names = IntStream.range(0, 60).mapToObj(i -> "d" + i).toList();
    try (OldHdfs hdfs =
        new OldHdfs(
            scratch.resolve("hdfs"),
            0,
            Map.of(
                "dfs.image.compress", "true",
                "dfs.image.compression.codec", "org.apache.hadoop.io.compress.GzipCodec",
                "dfs.image.parallel.load", "true",
                "dfs.image.parallel.inode.threshold", "1"))) {
      hdfs.fs.mkdirs(hdfs("/" + String.join("/", names)));
      hdfs.save();
      current = hdfs.nameDirectory().resolve("current");
    }
    assertThat(namesIn(current.getParent())).containsExactlyInAnyOrderElementsOf(names);
    assertThat(report).isEmpty();

    Path image;
    try (Stream<Path> files = Files.list(current)) {
      Path saved =
          files.filter(file -> file.toString().matches(".*fsimage_0*[1-9]\\d*")).findAny().get();
      image = Files.copy(saved, Files.createDirectory(scratch.resolve("copy")).resolve("image"));
      Files.write(saved, new byte[] {0}, StandardOpenOption.APPEND);
    }
    assertRefused(current, "MD5 sum");
    assertRefused(image, "VERSION is missing");
    Files.copy(current.resolve("VERSION"), image.resolveSibling("VERSION"));
    assertThat(namesIn(image)).hasSameSizeAs(names);
    assertThat(String.join("\n", report)).contains("No edit log follows", "no .md5 file");

    Files.writeString(image.resolveSibling("seen_txid"), "1000\n");
    assertRefused(image, "cannot be imported");
    assertThat(String.join("\n", report)).contains("to 1000 are elsewhere");

    byte[] whole = Files.readAllBytes(image);
    for (int length : new int[] {0, 9, whole.length / 2, whole.length - 1}) {
      Files.write(image, Arrays.copyOf(whole, length));
      assertRefused(image, "Nothing was changed");
    }
  }

  private static void addObstacles(DistributedFileSystem fs) throws IOException {
    for (String directory : List.of("/a/snapped/gone", "/striped", "/replicated", "/zone")) {
      fs.mkdirs(hdfs(directory));
    }
    fs.create(hdfs("/a/snapped/gone/f"), (short) 1).close();
    fs.allowSnapshot(hdfs("/a/snapped"));
    fs.createSnapshot(hdfs("/a/snapped"), "s");
    fs.delete(hdfs("/a/snapped/gone"), true);
    fs.setErasureCodingPolicy(hdfs("/striped"), "RS-6-3-1024k");
    fs.setErasureCodingPolicy(hdfs("/replicated"), "replication");
    fs.create(hdfs("/striped/f"), (short) 1).close();
    fs.createEncryptionZone(hdfs("/zone"), "key");
    fs.createSymlink(hdfs("/a"), hdfs("/link\u001b[2J"), false);
    fs.setQuotaByStorageType(hdfs("/a"), StorageType.SSD, 1 << 20);
    fs.addCachePool(new CachePoolInfo("pool"));
    for (int i = 0; i < 22; i++) {
      fs.mkdirs(hdfs("/" + "n".repeat(256) + i));
    }
    fs.setOwner(hdfs("/a"), "u".repeat(256), null);
    for (int i = 0; i < 33; i++) {
      fs.setXAttr(hdfs("/a"), "user." + i, new byte[i == 0 ? 20_000 : 1]);
    }
    fs.create(hdfs("/many"), (short) 513).close();
  }

  private List<String> namesIn(Path source) throws IOException {
    List<String> names = new ArrayList<>();
    try (HdfsNamespace namespace = check(source)) {
      namespace.writeTo(
          change -> {
            if (change.row() instanceof Entry entry && entry.id() != Entry.ROOT_ID) {
              names.add(entry.name().toString());
            }
          });
    }
    return names;
  }

  private void assertRefused(Path source, String reason) {
    assertThatThrownBy(() -> check(source))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(reason);
  }

  private HdfsNamespace check(Path source) throws IOException {
    report.clear();
    return HdfsNamespace.check(
        new HdfsNamespace.Places(source, List.of(), scratch), step -> {}, report::add);
  }

  private static org.apache.hadoop.fs.Path hdfs(String name) {
    return new org.apache.hadoop.fs.Path(name);
  }
}
