package io.tidefs.internal.acceptance.writers;

import static io.tidefs.internal.acceptance.writers.LogWriter.RECORD_BYTES;
import static io.tidefs.internal.acceptance.writers.LogWriter.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.row.OpenFile;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSOutputStream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys.BlockWrite.ReplaceDatanodeOnFailure;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Writers and DataNodes that die in the middle of a block, on a cluster of three. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WriterFailuresIT {
  private static final int DATANODES = 3;
  // Into a file's second block.
  private static final int RECORDS = 120;

  private static Cluster cluster;
  private static DistributedFileSystem fs;

  @BeforeAll
  static void start() throws IOException {
    cluster = Cluster.start("writers", "--datanodes", "" + DATANODES, "--deployments", "1");
    fs = cluster.connect();
  }

  @AfterAll
  static void stop() throws IOException {
    fs.close();
    cluster.close();
  }

  @Test
  @Order(1)
  void aKilledWritersFilesAreClosedWithAllThatItFlushed() throws Exception {
    int flushed = runAndKillWriter("/logs/asked", "/logs/abandoned");
    // HBase does this first, so that the writer could start no further log.
    fs.rename(new Path("/logs"), new Path("/splitting"));
    Path asked = new Path("/splitting/asked");
    Path abandoned = new Path("/splitting/abandoned");

    pushPastTheHardLimit(abandoned);
    fs.recoverLease(asked);
    for (Path log : List.of(asked, abandoned)) {
      Eventually.holds(() -> assertThat(fs.isFileClosed(log)).isTrue());
      int length = Math.toIntExact(fs.getFileStatus(log).getLen());
      assertThat(length).isGreaterThanOrEqualTo(flushed * RECORD_BYTES);
      assertHolds(log, length);
    }
  }

  @Test
  @Order(2)
  void aWriterThatWasOnlySlowIsFenced() throws Exception {
    Path log = new Path("/slow");
    try (DistributedFileSystem writer = cluster.connect()) {
      FSDataOutputStream out = LogWriter.create(writer, log);
      flush(out, 0, RECORDS);
      assertHolds(log, RECORDS * RECORD_BYTES);

      assertThat(fs.recoverLease(log)).isFalse();
      Eventually.holds(() -> assertThat(fs.isFileClosed(log)).isTrue());
      assertThatIOException().isThrownBy(() -> flush(out, -1, 0));
      assertThatIOException().isThrownBy(out::close);
    }
    try (FSDataOutputStream out = fs.append(log)) {
      flush(out, RECORDS, 2 * RECORDS);
    }
    assertHolds(log, 2 * RECORDS * RECORD_BYTES);
    cluster.tidefs("fsck").output();
  }

  @Test
  @Order(3)
  void aDataNodeThatDiesWithinABlockIsReplaced() throws Exception {
    Path log = new Path("/survivor");
    Configuration conf = cluster.configuration();
    conf.set(ReplaceDatanodeOnFailure.POLICY_KEY, "ALWAYS");
    try (DistributedFileSystem writer = Clients.connect(conf);
        FSDataOutputStream out = LogWriter.create(writer, log)) {
      flush(out, 0, RECORDS);
      LocatedBlock before = lastBlock(log);
      DatanodeInfo victim = ((DFSOutputStream) out.getWrappedStream()).getPipeline()[0];
      kill(victim);

      flush(out, RECORDS, RECORDS + 1);
      LocatedBlock after = lastBlock(log);
      assertThat(after.getBlock().getBlockId()).isEqualTo(before.getBlock().getBlockId());
      assertThat(after.getBlock().getGenerationStamp())
          .isGreaterThan(before.getBlock().getGenerationStamp());
      assertThat(Stream.of(after.getLocations()).map(DatanodeInfo::getDatanodeUuid))
          .hasSize(2)
          .doesNotContain(victim.getDatanodeUuid());
    }
    assertHolds(log, (RECORDS + 1) * RECORD_BYTES);
  }

  /** Returns how many records the writer had flushed to each file, at the least. */
  private static int runAndKillWriter(String first, String second) throws Exception {
    String classPath =
        cluster.directory().resolve("conf")
            + File.pathSeparator
            + System.getProperty("java.class.path");
    Process writer =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                LogWriter.class.getName(),
                first,
                second)
            .redirectError(cluster.directory().resolve("logs/writer.log").toFile())
            .start();
    int flushed = 0;
    try (BufferedReader counts = writer.inputReader()) {
      for (String line = counts.readLine(); line != null; line = counts.readLine()) {
        flushed = line.matches("\\d+") ? Math.max(flushed, Integer.parseInt(line)) : flushed;
        if (flushed == RECORDS) {
          // Unlike the process's own method, this leaves its output to be read to the end.
          writer.toHandle().destroyForcibly();
        }
      }
    } finally {
      writer.destroyForcibly().waitFor();
    }
    assertThat(flushed).isGreaterThanOrEqualTo(RECORDS);
    return flushed;
  }

  /** No instance caches a lease, so it can be changed behind their backs. */
  private static void pushPastTheHardLimit(Path file) throws IOException {
    long id = fs.getClient().getFileInfo(file.toString()).getFileId();
    try (MetadataStore store =
            JdbcStore.open(new FsckTarget(cluster.directory(), false).settings(), 1);
        Transaction transaction = store.begin()) {
      OpenFile lease = transaction.read(new OpenFile.Id(id), Lock.EXCLUSIVE);
      transaction.commit(
          List.of(
              new Change.Put(new OpenFile(id, lease.holder(), 0, lease.generation())),
              new Change.Delete(lease.renewal())));
    }
  }

  private static void kill(DatanodeInfo node) throws Exception {
    for (var service : cluster.status().services()) {
      var version = cluster.directory().resolve("data/" + service.name() + "/current/VERSION");
      if (Files.exists(version) && Files.readString(version).contains(node.getDatanodeUuid())) {
        ProcessHandle process = ProcessHandle.of(service.pid()).orElseThrow();
        process.destroyForcibly();
        Eventually.holds(() -> assertThat(process.info().command()).isEmpty());
        return;
      }
    }
    throw new AssertionError("No service is " + node);
  }

  private static LocatedBlock lastBlock(Path file) throws IOException {
    return fs.getClient().getLocatedBlocks(file.toString(), 0).getLastLocatedBlock();
  }

  private static void flush(FSDataOutputStream out, int from, int to) throws IOException {
    for (int number = from; number < to; number++) {
      out.write(record(number));
      out.hflush();
    }
  }

  private static void assertHolds(Path log, int length) throws IOException {
    ByteBuffer records = ByteBuffer.allocate(length + RECORD_BYTES);
    for (int number = 0; records.position() < length; number++) {
      records.put(record(number));
    }
    try (InputStream in = fs.open(log)) {
      assertThat(Arrays.mismatch(in.readAllBytes(), Arrays.copyOf(records.array(), length)))
          .as("the first wrong byte of %s", log)
          .isEqualTo(-1);
    }
  }
}
