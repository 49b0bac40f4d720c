package io.tidefs.internal.acceptance.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.io.MD5Hash;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A move from a stock HDFS, with DistCp in MapReduce's local mode. */
@RunsPrograms
class DistCpIT {
  private static final String KEPT = "a/kept";
  private static final String CHANGED = "a/b c/changed";

  @ParameterizedTest
  @EnumSource
  void copiesATreeAndThenOnlyWhatChanged(
      Route route, Cluster cluster, @TempDir java.nio.file.Path scratch) throws IOException {
    Program distCp = new Program("distcp", route, cluster, scratch);
    distCp.configure(
        "mapred-site.xml",
        Map.of(
            "mapreduce.cluster.local.dir", scratch.resolve("local").toString(),
            "mapreduce.jobtracker.staging.root.dir", scratch.resolve("staging").toString()));
    MiniDFSCluster.Builder hdfs =
        new MiniDFSCluster.Builder(new HdfsConfiguration(), scratch.resolve("hdfs").toFile());
    try (MiniDFSCluster stock = hdfs.build();
        FileSystem target = cluster.connect()) {
      FileSystem source = stock.getFileSystem();
      Path tree = source.makeQualified(new Path(distCp.home()));
      Path copy = Path.getPathWithoutSchemeAndAuthority(tree);
      plant(source, tree);

      // A bare -p leaves out ACLs and extended attributes.
      assertThat(update(distCp, "first", "-prbugpctax", tree, copy)).contains("Files Copied=3\n");
      assertThat(describe(target, copy)).isEqualTo(describe(source, tree));

      // With the length as it was, it takes the checksum to tell.
      write(source, new Path(tree, CHANGED), "new");
      write(source, new Path(tree, "added"), "more");
      assertThat(update(distCp, "second", "-p", tree, copy))
          .contains("Files Copied=2\n", "Files Skipped=2\n");
      assertThat(describe(target, copy)).isEqualTo(describe(source, tree));
    }
  }

  private static void plant(FileSystem fs, Path tree) throws IOException {
    Path kept = new Path(tree, KEPT);
    try (OutputStream out = fs.create(kept, true, 4096, (short) 1, 1 << 20)) {
      out.write(ContractTestUtils.dataset(2_500_000, 0, 251));
    }
    fs.setOwner(kept, "ann", "staff");
    fs.modifyAclEntries(kept, AclEntry.parseAclSpec("user:bob:rw-", true));
    fs.setXAttr(kept, "user.tag", "blue".getBytes(UTF_8));
    write(fs, new Path(tree, CHANGED), "old");
    fs.setPermission(new Path(tree, CHANGED).getParent(), new FsPermission("750"));
    write(fs, new Path(tree, "empty"), "");
    fs.mkdirs(new Path(tree, "hollow"));
  }

  private static void write(FileSystem fs, Path file, String text) throws IOException {
    ContractTestUtils.createFile(fs, file, true, text.getBytes(UTF_8));
  }

  /** Gives DistCp's log, which ends with its counters. */
  private static String update(Program distCp, String step, String preserve, Path from, Path to)
      throws IOException {
    String main = "org.apache.hadoop.tools.DistCp";
    return distCp.run(step, main, "-update", preserve, from.toString(), to.toString()).err();
  }

  /** All that DistCp preserves, by path. */
  private static Map<String, String> describe(FileSystem fs, Path directory) throws IOException {
    Map<String, String> tree = new TreeMap<>();
    for (FileStatus entry : fs.listStatus(directory)) {
      Path path = entry.getPath();
      Map<String, String> attributes = new TreeMap<>();
      fs.getXAttrs(path).forEach((name, value) -> attributes.put(name, new String(value, UTF_8)));
      tree.put(
          path.toUri().getPath(),
          "%s, %s, %s, modified %d, %s"
              .formatted(
                  entry.getPermission(),
                  fs.getAclStatus(path),
                  attributes,
                  entry.getModificationTime(),
                  entry.isFile() ? contents(fs, entry) : "directory"));
      if (entry.isDirectory()) {
        tree.putAll(describe(fs, path));
      }
    }
    return tree;
  }

  private static String contents(FileSystem fs, FileStatus file) throws IOException {
    try (InputStream in = fs.open(file.getPath())) {
      return "%d replicas, blocks of %d, checksum %s, MD5 %s"
          .formatted(
              file.getReplication(),
              file.getBlockSize(),
              fs.getFileChecksum(file.getPath()),
              MD5Hash.digest(in));
    }
  }
}
