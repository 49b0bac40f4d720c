package io.tidefs.internal.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.Status;
import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.Threads;
import java.io.IOException;
import java.io.Reader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The local cluster through crashes. Each test leaves it up for the next. */
class RecoveryIT {
  private static Cluster cluster;

  @BeforeAll
  static void start() throws IOException {
    cluster = Cluster.start("recovery");
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void killedServicesComeBackAndNoCallerNotices() throws Exception {
    try (DistributedFileSystem fs = cluster.connect()) {
      write(fs, "/doomed");
      Status before = cluster.status();
      long dataNode = cluster.pidOf("datanode-0");
      String block = fs.getClient().getLocatedBlocks("/doomed", 0).get(0).getBlock().getBlockName();

      Set<String> struck = Set.of("store", "zookeeper", "platform", "shim");
      Command.signal(
          "KILL",
          before.services().stream()
              .filter(service -> struck.contains(service.name()))
              .map(Status.Service::pid));
      try (FileSystem newcomer = cluster.connect()) {
        assertThat(newcomer.delete(hdfs("/doomed"), false)).isTrue();
      }

      // The DataNode obeys the new shim, and was never restarted.
      new Replicas(cluster, Set.of(block)).awaitRemoval();
      assertThat(cluster.pidOf("datanode-0")).isEqualTo(dataNode);
      assertThat(cluster.status().instances()).doesNotContainAnyElementsOf(before.instances());
      assertThat(Files.readString(cluster.directory().resolve("logs/watchdog.log")))
          .contains(struck.stream().map(name -> "The " + name + " has died").toList());
      write(fs, "/later");
      verify(fs, "/later");
    }
  }

  @Test
  void twoUpsRecoverFromKillingEverythingDuringWrites() throws Exception {
    List<String> acknowledged = killEverythingDuringWrites();

    Process stranger = new ProcessBuilder("sleep", "600").start();
    try (ServerSocket squatter =
        new ServerSocket(storePort(), 1, InetAddress.getLoopbackAddress())) {
      Path run = cluster.directory().resolve("run");
      List<String> reused = new ArrayList<>(Files.readAllLines(run.resolve("shim.pid")));
      reused.set(0, Long.toString(stranger.pid()));
      Files.write(run.resolve("shim.pid"), reused);
      Files.write(run.resolve("store.pid"), new byte[] {-1, 0, '\n'});

      Future<Command> other = inBackground(() -> cluster.tidefs("up"));
      cluster.up();
      other.get().output();

      assertThat(storePort()).isNotEqualTo(squatter.getLocalPort());
      assertThat(stranger.isAlive()).isTrue();
    } finally {
      stranger.destroyForcibly();
    }
    assertThat(processes()).containsExactlyInAnyOrderElementsOf(cluster.status().processes());
    try (FileSystem fs = cluster.connect()) {
      for (String name : acknowledged) {
        verify(fs, name);
      }
    }
  }

  @Test
  void downEndsFrozenProcessesAndUpRefusesToGoOnWithoutTheStore() throws Exception {
    try (FileSystem fs = cluster.connect()) {
      write(fs, "/kept");
    }
    Command.signal("STOP", processes().stream().map(ProcessHandle::pid));
    cluster.down();
    assertThat(processes()).isEmpty();

    Path store = cluster.directory().resolve("data/store");
    Path away = Files.move(store, store.resolveSibling("away"));
    Command refused = cluster.tidefs("up");
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.err()).contains("The store's data is gone", "datanode-0");
    assertThat(processes()).isEmpty();

    Files.move(away, store);
    cluster.up();
    assertThat(cluster.fs("-cat", "/kept")).isEqualTo("/kept");
  }

  /** Returns the files whose writer was told that they are closed. */
  private static List<String> killEverythingDuringWrites() throws Exception {
    List<String> acknowledged = new CopyOnWriteArrayList<>();
    Future<?> writer =
        inBackground(
            () -> {
              try (FileSystem fs = cluster.connect()) {
                while (!Thread.currentThread().isInterrupted()) {
                  String name = "/written/" + acknowledged.size();
                  write(fs, name);
                  acknowledged.add(name);
                }
              }
              return null;
            });
    Eventually.holds(() -> assertThat(acknowledged).hasSizeGreaterThan(10));
    // A dying process loses its command line before it lets go of its ports.
    List<ProcessId> killed = new ArrayList<>();
    Eventually.holds(
        () -> {
          List<ProcessHandle> found = processes();
          found.forEach(process -> ProcessId.of(process.pid()).ifPresent(killed::add));
          found.forEach(ProcessHandle::destroyForcibly);
          assertThat(found).isEmpty();
          assertThat(killed).noneMatch(ProcessId::isAlive);
        });
    writer.cancel(true);
    return List.copyOf(acknowledged);
  }

  private static void write(FileSystem fs, String name) throws IOException {
    ContractTestUtils.createFile(fs, hdfs(name), true, name.getBytes(UTF_8));
  }

  private static void verify(FileSystem fs, String name) throws IOException {
    ContractTestUtils.verifyFileContents(fs, hdfs(name), name.getBytes(UTF_8));
  }

  private static org.apache.hadoop.fs.Path hdfs(String name) {
    return new org.apache.hadoop.fs.Path(name);
  }

  /** Every process that is told to use the cluster's directory, whether or not it is recorded. */
  private static List<ProcessHandle> processes() throws IOException {
    Path root = cluster.directory().toRealPath();
    Set<String> marks = Set.of("-Dtidefs.dir=" + root, "--datadir=" + root.resolve("data/store"));
    return ProcessHandle.allProcesses()
        .filter(
            process ->
                process.info().arguments().stream().flatMap(Stream::of).anyMatch(marks::contains))
        .toList();
  }

  private static int storePort() throws IOException {
    Properties ports = new Properties();
    try (Reader file = Files.newBufferedReader(cluster.directory().resolve("ports.properties"))) {
      ports.load(file);
    }
    return Integer.parseInt(ports.getProperty("store.port"));
  }

  private static <T> Future<T> inBackground(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Threads.named("recovery-test").newThread(task).start();
    return task;
  }
}
