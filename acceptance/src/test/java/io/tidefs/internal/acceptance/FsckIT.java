package io.tidefs.internal.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.fsck.Fsck;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.store.row.FileAttributes;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** fsck on a cluster of its own, since it has to be damaged. Each test leaves more behind. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FsckIT {
  private static final int BLOCK_SIZE = 1 << 17;
  private static final byte[] DATA = new byte[BLOCK_SIZE + 1000];
  private static final int WRITERS = 4;

  private static Cluster cluster;
  private static DistributedFileSystem fs;

  @BeforeAll
  static void start() throws IOException {
    new Random(1).nextBytes(DATA);
    cluster = Cluster.start("fsck", "--datanodes", "2");
    fs = cluster.connect();
  }

  @AfterAll
  static void stop() throws IOException {
    fs.close();
    cluster.close();
  }

  @Test
  @Order(1)
  void raisesNoAlarmUnderWritesRenamesAndDeletes() throws Exception {
    // So that the first and the last directories are in different pages of a scan.
    fs.mkdirs(new Path("/busy/0"));
    fs.mkdirs(new Path("/wide" + "/d".repeat(600)));
    fs.mkdirs(new Path("/wide" + "/e".repeat(600)));
    fs.mkdirs(new Path("/busy/1"));
    AtomicBoolean stop = new AtomicBoolean();
    AtomicInteger rounds = new AtomicInteger();
    ExecutorService pool = Executors.newFixedThreadPool(WRITERS);
    List<Future<?>> writers = new ArrayList<>();
    for (int writer = 0; writer < WRITERS; writer++) {
      String name = "w" + writer;
      writers.add(pool.submit(() -> churn(name, stop, rounds)));
    }
    try {
      for (int run = 0; run < 2 || (rounds.get() < 20 && !writers.get(0).isDone()); run++) {
        StringWriter out = new StringWriter();
        new Fsck(true, true, false)
            .run(new FsckTarget(cluster.directory(), true), new PrintWriter(out));
        assertThat(out.toString()).contains("is sound. Damage: 0. Repaired: 0. Unchecked: 0.");
      }
    } finally {
      stop.set(true);
      pool.shutdown();
    }
    for (Future<?> writer : writers) {
      writer.get();
    }
  }

  private static Void churn(String name, AtomicBoolean stop, AtomicInteger rounds)
      throws IOException {
    Path[] file = {new Path("/busy/0/f" + name), new Path("/busy/1/f" + name)};
    Path[] tree = {new Path("/busy/0/d" + name), new Path("/busy/1/d" + name)};
    write(file[0].toString());
    while (!stop.get()) {
      try (FSDataOutputStream open = fs.create(new Path(tree[0], "sub/open"))) {
        open.write(DATA);
        open.hflush();
        for (int move = 0; move < 20; move++) {
          assertThat(fs.rename(file[move % 2], file[1 - move % 2])).isTrue();
          assertThat(fs.rename(tree[move % 2], tree[1 - move % 2])).isTrue();
        }
      }
      fs.delete(tree[0], true);
      rounds.incrementAndGet();
    }
    return null;
  }

  @Test
  @Order(2)
  void aWarmClientSeesRepairsAtOnce() throws Exception {
    for (String path : List.of("/sql/cut/f", "/sql/ring/in/f", "/sql/short", "/sql/rowless")) {
      write(path);
    }
    long cut = idOf("/sql/cut");
    long ring = idOf("/sql/ring");
    long inner = idOf("/sql/ring/in");
    long rowless = idOf("/sql/rowless");
    FileAttributes tooShort =
        new FileAttributes(
            0,
            0,
            5,
            fs.getFileBlockLocations(new Path("/sql/short"), 0, DATA.length).length,
            1,
            1 << 20,
            0,
            null);
    String packed = HexFormat.of().formatHex(new Codec<>(FileAttributes.class).encode(tooShort));
    sql(
        "DELETE FROM entries WHERE id=" + cut,
        "UPDATE entries SET parent_id=" + inner + " WHERE id=" + ring,
        "UPDATE entries SET file_attributes=x'" + packed + "' WHERE id=" + idOf("/sql/short"),
        "DELETE FROM file_blocks WHERE ordinal=1 AND file_id=" + rowless);

    Command check = cluster.tidefs("fsck", "--json");
    assertThat(check.exitCode()).as(check.err()).isOne();
    assertThat(JsonParser.parseString(check.out()).getAsJsonObject().getAsJsonArray("findings"))
        .extracting(each -> each.getAsJsonObject().get("kind").getAsString())
        .contains(
            "unreachable", "cycle", "wrong-child-count", "file-mismatch", "stray-block-owner");

    AtomicBoolean repaired = new AtomicBoolean();
    CompletableFuture<Void> warm = CompletableFuture.runAsync(() -> keepWarm(repaired));
    try {
      cluster.tidefs("fsck", "--repair").output();
    } finally {
      repaired.set(true);
    }
    warm.get();
    assertThat(fs.listStatus(new Path("/sql")))
        .extracting(status -> status.getPath().getName())
        .containsExactly("rowless", "short");
    assertThat(fs.getClient().getFileInfo("/sql").getChildrenNum()).isEqualTo(2);
    assertHasData("/lost+found/inode-" + cut + "/f");
    assertHasData("/lost+found/inode-" + ring + "/in/f");
    assertHasData("/sql/short");
    assertHasData("/sql/rowless");
  }

  /** An idle instance would leave the group and forget what the repair has to invalidate. */
  private static void keepWarm(AtomicBoolean stop) {
    try {
      while (!stop.get()) {
        fs.exists(new Path("/lost+found"));
        fs.listStatus(new Path("/sql"));
        Thread.sleep(100);
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  @Order(3)
  void namesTheFilesWhoseReplicasWereTamperedWith() throws Exception {
    // Or it would heal some of the damage before fsck has named it.
    Command.signal("STOP", Stream.of(cluster.pidOf("shim")));
    Files.delete(replicasOf(write("/disk/one-gone")).get(0).toPath());
    flipByte(replicasOf(write("/disk/one-flipped")).get(1));
    for (File replica : replicasOf(write("/disk/gone"))) {
      Files.delete(replica.toPath());
    }
    for (File replica : replicasOf(write("/disk/flipped"))) {
      flipByte(replica);
    }
    for (File replica : replicasOf(write("/disk/cut"))) {
      Files.write(replica.toPath(), Arrays.copyOf(DATA, 700));
    }
    sql(
        "UPDATE file_blocks SET generation=1002 WHERE ordinal=0 AND file_id="
            + idOf(write("/disk/old")),
        "UPDATE file_blocks SET generation=1000 WHERE ordinal=0 AND file_id="
            + idOf(write("/disk/new")));
    String unowned = write("/disk/unowned");
    String orphan = replicasOf(unowned).get(0).getName();
    long file = idOf(unowned);
    sql(
        "DELETE FROM file_blocks WHERE file_id=" + file,
        "DELETE FROM block_owners WHERE file_id=" + file);
    fs.delete(new Path(unowned), false);

    Command repair = cluster.tidefs("fsck", "--repair");
    assertThat(repair.exitCode()).as(repair.err()).isOne();
    assertThat(repair.out())
        .contains(
            "bad-replica /disk/one-gone: ",
            "bad-replica /disk/one-flipped: ",
            "missing-block /disk/gone: ",
            "corrupt-block /disk/flipped: ",
            "corrupt-block /disk/cut: ",
            "corrupt-block /disk/old: ",
            "corrupt-block /disk/new: ",
            "orphaned-block: ",
            "DAMAGED. Damage: 5. Repaired: 4.");
    assertHasData("/disk/one-gone");
    assertHasData("/disk/one-flipped");
    assertThat(read("/lost+found/" + orphan)).isEqualTo(Arrays.copyOf(DATA, BLOCK_SIZE));
    assertThat(replicasOf("/disk/flipped")).hasSize(2);

    Command.signal("CONT", Stream.of(cluster.pidOf("shim")));
    for (String healed : List.of("/disk/one-gone", "/disk/one-flipped")) {
      Eventually.holds(
          () ->
              assertThat(fs.getFileBlockLocations(new Path(healed), 0, 1)[0].getNames())
                  .hasSize(2));
    }
    Command check = cluster.tidefs("fsck");
    assertThat(check.exitCode()).isOne();
    assertThat(check.out())
        .contains("corrupt-block /disk/flipped: ", "Damage: 5.")
        .doesNotContain("/disk/one-");
  }

  @Test
  @Order(4)
  void saysSoWhenTheStoreIsDown() throws IOException {
    cluster.down();
    Command check = cluster.tidefs("fsck");
    assertThat(check.exitCode()).isOne();
    assertThat(check.err()).contains("store", "is not running");
  }

  private static String write(String path) throws IOException {
    try (FSDataOutputStream out = fs.create(new Path(path), true, 4096, (short) 2, BLOCK_SIZE)) {
      out.write(DATA);
    }
    return path;
  }

  private static byte[] read(String path) throws IOException {
    try (FSDataInputStream in = fs.open(new Path(path))) {
      return in.readAllBytes();
    }
  }

  private static void assertHasData(String path) throws IOException {
    assertThat(fs.getFileStatus(new Path(path)).getLen()).isEqualTo(DATA.length);
    assertThat(read(path)).isEqualTo(DATA);
  }

  private static long idOf(String path) throws IOException {
    return fs.getClient().getFileInfo(path).getFileId();
  }

  /** The files that hold the first block. */
  private static List<File> replicasOf(String path) throws IOException {
    String name = fs.getClient().getLocatedBlocks(path, 0).get(0).getBlock().getBlockName();
    return new Replicas(cluster, Set.of(name)).onDisk();
  }

  private static void flipByte(File replica) throws IOException {
    byte[] bytes = Files.readAllBytes(replica.toPath());
    bytes[bytes.length / 2] ^= 1;
    Files.write(replica.toPath(), bytes);
  }

  private static void sql(String... statements) throws IOException, SQLException {
    Settings settings = new FsckTarget(cluster.directory(), false).settings();
    try (Connection store =
            DriverManager.getConnection(
                settings.get(Settings.STORE_URL),
                settings.get(Settings.STORE_USER),
                settings.get(Settings.STORE_PASSWORD));
        Statement statement = store.createStatement()) {
      for (String sql : statements) {
        assertThat(statement.executeUpdate(sql)).as(sql).isPositive();
      }
    }
  }
}
