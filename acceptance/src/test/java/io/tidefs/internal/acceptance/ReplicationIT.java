package io.tidefs.internal.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.probe.HadoopProbe;
import io.tidefs.internal.probe.Probe.Verdict;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.store.row.Block;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSOutputStream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Replicas on three stock DataNodes, in a cluster of its own, since it loses one. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReplicationIT {
  private static final int BLOCK_SIZE = 1 << 16;
  private static final byte[] DATA = new byte[5 * BLOCK_SIZE + 1000];

  private static Cluster cluster;
  private static DistributedFileSystem fs;

  @BeforeAll
  static void start() throws IOException {
    new Random(1).nextBytes(DATA);
    cluster = Cluster.start("replication", "--datanodes", "3", "--dead-seconds", "10");
    fs = cluster.connect();
  }

  @AfterAll
  static void stop() throws IOException {
    fs.close();
    cluster.close();
  }

  @Test
  @Order(1)
  void followsSetReplicationAndReplacesACorruptReplica() throws Exception {
    write("/up", 1);
    write("/down", 3);
    write("/rotten", 3);
    fs.setReplication(new Path("/up"), (short) 2);
    fs.setReplication(new Path("/down"), (short) 2);
    // A reader reports the corrupt replicas that it meets, and the order of them is random.
    File rotten = replicasOf(blocksOf("/rotten").get(0)).get(0);
    Files.write(rotten.toPath(), new byte[BLOCK_SIZE]);
    for (int i = 0; i < 200 && blocksOf("/rotten").get(0).getLocations().length == 3; i++) {
      assertHasData("/rotten");
    }

    awaitReplicas("/up", 2);
    awaitReplicas("/down", 2);
    awaitReplicas("/rotten", 3);
    fs.delete(new Path("/rotten"), false);
  }

  /** The probe takes it from the words of an exception. */
  @Test
  @Order(1)
  void aDatanodeTellsTheGenerationOfAStaleReplica() throws IOException {
    write("/stale", 1);
    LocatedBlock located = blocksOf("/stale").get(0);
    ExtendedBlock old = located.getBlock();
    DatanodeInfo at = located.getLocations()[0];
    DatanodeAddress node =
        new DatanodeAddress("", at.getIpAddr(), "", at.getXferPort(), 0, 0, at.getIpcPort());
    Block newer =
        new Block(
            0, 0, old.getBlockId(), old.getGenerationStamp() + 2, BLOCK_SIZE, true, List.of());
    try (HadoopProbe probe = new HadoopProbe(old.getBlockPoolId())) {
      assertThat(probe.examine(node, newer, false))
          .isEqualTo(Verdict.stale(old.getGenerationStamp()));
    }
    fs.delete(new Path("/stale"), false);
  }

  @Test
  @Order(2)
  void losesNoByteWithADatanodeThatIsKilledWithinABlock() throws Exception {
    String lost = uuidOf("datanode-2");
    write("/closed", 2, lost);
    write("/alone", 1, lost);

    int cut = BLOCK_SIZE + BLOCK_SIZE / 2;
    try (FSDataOutputStream out = create("/interrupted", 2, lost)) {
      out.write(DATA, 0, cut);
      out.hflush();
      assertThat(((DFSOutputStream) out.getWrappedStream()).getPipeline())
          .extracting(DatanodeInfo::getDatanodeUuid)
          .contains(lost);
      ProcessHandle victim = ProcessHandle.of(cluster.pidOf("datanode-2")).orElseThrow();
      victim.destroyForcibly();
      Eventually.holds(() -> assertThat(victim.info().command()).isEmpty());
      out.write(DATA, cut, DATA.length - cut);
    }
    // Or the watchdog would bring it back.
    cluster.tidefs("up", "--datanodes", "2").output();

    Eventually.holds(
        () ->
            assertThat(fs.getDataNodeStats(DatanodeReportType.DEAD))
                .extracting(DatanodeInfo::getDatanodeUuid)
                .containsExactly(lost));
    for (String path : List.of("/up", "/down", "/closed", "/interrupted")) {
      Eventually.holds(
          () ->
              assertThat(blocksOf(path))
                  .allSatisfy(
                      block ->
                          assertThat(block.getLocations())
                              .extracting(DatanodeInfo::getDatanodeUuid)
                              .hasSize(2)
                              .doesNotContain(lost)));
      assertHasData(path);
    }
    int missing = blocksOf("/alone").size();
    Eventually.holds(
        () ->
            assertThat(List.of(fs.getMissingBlocksCount(), fs.getLowRedundancyBlocksCount()))
                .containsOnly((long) missing));
    var damaged = fs.listCorruptFileBlocks(new Path("/"));
    for (int i = 0; i < missing; i++) {
      assertThat(damaged.next()).hasToString("/alone");
    }
    assertThat(damaged.hasNext()).isFalse();
  }

  @Test
  @Order(3)
  void aDatanodeThatReturnsCanBeDecommissioned() throws Exception {
    DatanodeInfo leaving = fs.getDataNodeStats(DatanodeReportType.DEAD)[0];
    Files.writeString(cluster.directory().resolve("conf/dfs.exclude"), leaving.getXferAddr());
    fs.refreshNodes();
    cluster.up();

    Eventually.holds(
        () ->
            assertThat(fs.getDataNodeStats(DatanodeReportType.LIVE))
                .filteredOn(DatanodeInfo::isDecommissioned)
                .containsExactly(leaving));
    // Readers are sent to a decommissioned node last.
    Eventually.holds(
        () ->
            assertThat(blocksOf("/alone"))
                .allSatisfy(
                    block ->
                        assertThat(block.getLocations())
                            .extracting(DatanodeInfo::getDatanodeUuid)
                            .hasSize(2)
                            .endsWith(leaving.getDatanodeUuid())));
    assertHasData("/alone");
    awaitReplicas("/closed", 2);
    awaitReplicas("/interrupted", 2);
    assertThat(fs.getMissingBlocksCount()).isZero();
    assertThat(cluster.tidefs("fsck").output()).contains("is sound");
  }

  private static String uuidOf(String service) throws IOException {
    Properties version = new Properties();
    try (var in =
        Files.newInputStream(cluster.directory().resolve("data/" + service + "/current/VERSION"))) {
      version.load(in);
    }
    return version.getProperty("datanodeUuid");
  }

  private static void write(String path, int replication, String... favoredUuids)
      throws IOException {
    try (FSDataOutputStream out = create(path, replication, favoredUuids)) {
      out.write(DATA);
    }
  }

  private static FSDataOutputStream create(String path, int replication, String... favoredUuids)
      throws IOException {
    InetSocketAddress[] favored =
        Stream.of(fs.getDataNodeStats())
            .filter(node -> List.of(favoredUuids).contains(node.getDatanodeUuid()))
            .map(node -> new InetSocketAddress(node.getIpAddr(), node.getXferPort()))
            .toArray(InetSocketAddress[]::new);
    return fs.createFile(new Path(path))
        .replication((short) replication)
        .blockSize(BLOCK_SIZE)
        .favoredNodes(favored)
        .build();
  }

  /** Waits until each block is listed so many times, and is whole on so many disks and no more. */
  private static void awaitReplicas(String path, int count) throws Exception {
    Eventually.holds(
        () -> {
          for (LocatedBlock block : blocksOf(path)) {
            int start = (int) block.getStartOffset();
            byte[] bytes = Arrays.copyOfRange(DATA, start, start + (int) block.getBlockSize());
            assertThat(block.getLocations()).hasSize(count);
            assertThat(replicasOf(block))
                .hasSize(count)
                .allSatisfy(file -> assertThat(file).hasBinaryContent(bytes));
          }
        });
  }

  private static List<LocatedBlock> blocksOf(String path) throws IOException {
    return fs.getClient().getLocatedBlocks(path, 0, Long.MAX_VALUE / 2).getLocatedBlocks();
  }

  private static List<File> replicasOf(LocatedBlock block) {
    return new Replicas(cluster, Set.of(block.getBlock().getBlockName())).onDisk();
  }

  private static void assertHasData(String path) throws IOException {
    try (FSDataInputStream in = fs.open(new Path(path))) {
      assertThat(in.readAllBytes()).isEqualTo(DATA);
    }
  }
}
