package io.tidefs.internal.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What {@code hadoop fs} builds from many calls. It runs in this JVM, which saves seconds. */
@ExtendWith(SharedCluster.class)
class ShellIT {
  private Configuration conf;
  private DistributedFileSystem fs;

  @BeforeEach
  void connect(Cluster cluster) throws Exception {
    conf = cluster.configuration();
    conf.setBoolean("fs.hdfs.impl.disable.cache", true);
    fs = cluster.connect();
    shell("-mkdir", "-p", "/shell/d");
    shell("-touchz", "/shell/d/f");
  }

  @AfterEach
  void disconnect() throws IOException {
    fs.delete(new Path("/shell"), true);
    fs.close();
  }

  @Test
  void theTrashKeepsWhatIsRemovedUntilItIsExpunged() throws Exception {
    conf.setInt(CommonConfigurationKeysPublic.FS_TRASH_INTERVAL_KEY, 60);
    Path trash = fs.getTrashRoot(new Path("/shell/d"));

    shell("-rm", "-r", "/shell/d");
    assertThat(fs.exists(new Path("/shell/d"))).isFalse();
    assertThat(fs.exists(new Path(trash, "Current/shell/d/f"))).isTrue();

    shell("-expunge");
    assertThat(fs.exists(new Path(trash, "Current"))).isFalse();
    assertThat(fs.globStatus(new Path(trash, "*/shell/d/f"))).as("a checkpoint").hasSize(1);

    shell("-expunge", "-immediate");
    assertThat(fs.listStatus(trash)).isEmpty();
  }

  @Test
  void aclsShowAndAreCopiedWithAttributes() throws Exception {
    shell("-setfacl", "-m", "user:alice:rw-", "/shell/d/f");
    shell("-setfattr", "-n", "user.colour", "-v", "teal", "/shell/d/f");
    shell("-cp", "-pax", "/shell/d/f", "/shell/copy");
    shell("-chmod", "640", "/shell/copy");

    assertThat(shell("-ls", "/shell/copy")).startsWith("-rw-r-----+");
    assertThat(shell("-getfacl", "/shell/copy")).contains("user:alice:rw-\t#effective:r--");
    assertThat(shell("-getfattr", "-d", "/shell/copy")).contains("user.colour=\"teal\"");
  }

  /** HDFS skips the rest of a directory whose page ends for its number of replicas. */
  @Test
  void aBatchedListingWithManyReplicasIsWhole() throws IOException {
    Path directory = new Path("/shell/blocks");
    List<String> names = IntStream.range(0, 5).mapToObj(i -> "f" + i).toList();
    for (String name : names) {
      try (var out = fs.create(new Path(directory, name), (short) 1)) {
        out.write(1);
      }
      fs.setReplication(new Path(directory, name), (short) 512);
    }

    List<String> listed = new ArrayList<>();
    var parts = fs.batchedListLocatedStatusIterator(List.of(directory, new Path("/shell/d")));
    while (parts.hasNext()) {
      parts.next().get().forEach(status -> listed.add(status.getPath().getName()));
    }

    assertThat(listed).containsExactly("f0", "f1", "f2", "f3", "f4", "f");
  }

  private String shell(String... words) throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream original = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    FsShell shell = new FsShell(conf);
    try {
      assertThat(shell.run(words)).as(String.join(" ", words)).isZero();
    } finally {
      System.setOut(original);
      shell.close();
    }
    return printed.toString(UTF_8);
  }
}
