package io.tidefs.internal.acceptance.programs;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A standalone HBase: its master, region server and ZooKeeper in one JVM, its files in TideFS. */
@RunsPrograms
class HbaseIT {
  private static final String CLIENT = "io.tidefs.internal.programs.Rows";
  private static final String TABLE = "events";
  private static final int ROWS = 2_000;
  private static final String READY = "Master has completed initialization";
  private static final Pattern REPLAYED =
      Pattern.compile("Applied (\\d+), skipped .*/data/default/" + TABLE + "/");

  @ParameterizedTest
  @EnumSource
  void recoversItsRowsFromItsLogAfterSigkill(
      Route route, Cluster cluster, @TempDir java.nio.file.Path scratch) throws Exception {
    Program hbase = new Program("hbase", route, cluster, scratch);
    Path root = new Path(hbase.home());
    hbase.configure("hbase-site.xml", settings(hbase.fileSystem() + root));
    List<String> rows =
        IntStream.range(0, ROWS).mapToObj(i -> "%05d %s".formatted(i, UUID.randomUUID())).toList();
    String input = Files.write(scratch.resolve("rows"), rows).toString();

    try (Server doomed = start(hbase, "killed")) {
      doomed.awaitLog(READY);
      hbase.run("put", CLIENT, "put", TABLE, input);
      doomed.kill();
      // HBase would fall back to another provider if this one could not hook into the client.
      assertThat(lines(doomed, "Instantiating WALProvider"))
          .isNotEmpty()
          .allMatch(line -> line.endsWith(".AsyncFSWALProvider"));
      Program.assertNothingWasRefused(doomed.log());
    }

    try (DistributedFileSystem fs = cluster.connect()) {
      String storeFiles = "data/default/" + TABLE + "/*/cells/*";
      assertThat(glob(fs, root, storeFiles)).as("store files").isEmpty();
      List<Path> logs = glob(fs, root, "{WALs,MasterData/WALs}/*/*");
      assertThat(logs).as("the logs of the table, of hbase:meta and of the master").hasSize(3);
      for (Path log : logs) {
        assertThat(fs.isFileClosed(log)).as("%s is closed", log).isFalse();
      }

      try (Server restarted = start(hbase, "restarted")) {
        restarted.awaitLog(READY);
        assertThat(hbase.run("scan", CLIENT, "scan", TABLE).out().lines()).isEqualTo(rows);

        for (Path log : logs) {
          assertThat(lines(restarted, "Recovered lease"))
              .anyMatch(line -> line.contains(log.getName()));
        }
        assertThat(editsReplayed(restarted)).isEqualTo(ROWS);
        assertThat(glob(fs, root, storeFiles)).as("store files").hasSize(2);
        Program.assertNothingWasRefused(restarted.log());
      }
    }
  }

  private static Map<String, String> settings(String root) throws IOException {
    return Map.ofEntries(
        entry("hbase.rootdir", root),
        entry("hbase.unsafe.stream.capability.enforce", "true"),
        // The rest keeps it to free ports on loopback.
        entry("hbase.zookeeper.property.clientPort", "" + freePort()),
        entry("hbase.master.hostname", "localhost"),
        entry("hbase.master.ipc.address", "127.0.0.1"),
        entry("hbase.master.port", "0"),
        entry("hbase.master.info.port", "-1"),
        entry("hbase.unsafe.regionserver.hostname", "localhost"),
        entry("hbase.regionserver.ipc.address", "127.0.0.1"),
        entry("hbase.regionserver.port", "0"),
        entry("hbase.regionserver.info.port", "-1"));
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static Server start(Program hbase, String step) throws IOException {
    return hbase.start(step, "org.apache.hadoop.hbase.master.HMaster", "start");
  }

  private static List<Path> glob(FileSystem fs, Path root, String pattern) throws IOException {
    return Stream.of(fs.globStatus(new Path(root, pattern))).map(FileStatus::getPath).toList();
  }

  private static List<String> lines(Server server, String text) throws IOException {
    return server.log().lines().filter(line -> line.contains(text)).toList();
  }

  private static int editsReplayed(Server server) throws IOException {
    return REPLAYED
        .matcher(server.log())
        .results()
        .mapToInt(region -> Integer.parseInt(region.group(1)))
        .sum();
  }
}
