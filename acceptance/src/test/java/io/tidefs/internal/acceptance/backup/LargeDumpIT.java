package io.tidefs.internal.acceptance.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.backup.PatientStore;
import io.tidefs.internal.backup.Tables;
import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.AclRule;
import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.journal.Cells;
import io.tidefs.internal.store.journal.Treatment;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.Marks;
import io.tidefs.internal.store.row.Orphan;
import io.tidefs.internal.store.row.Quota;
import io.tidefs.internal.store.row.XAttrRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A large namespace goes from one cluster to another, by commands with a small heap. */
@EnabledIfSystemProperty(named = "backup.files", matches = "[1-9]\\d*000")
class LargeDumpIT {
  private static final int FILES = Integer.getInteger("backup.files", 0);
  private static final int FILES_PER_DIRECTORY = 500;
  private static final Access PLAIN = new Access(0755, "ann", "ops");
  private static final Access WITH_ACL =
      new Access(
          0750,
          "bob",
          "ops",
          List.of(
              new AclRule(AclRule.Scope.ACCESS, AclRule.Type.USER, "ann", 5),
              new AclRule(AclRule.Scope.ACCESS, AclRule.Type.GROUP, "", 4)));

  private final Random random = new Random(1);

  @Test
  void everyRowComesBack(@TempDir Path scratch) throws Exception {
    Path dump = scratch.resolve("dump");
    Map<String, String> expected;
    try (Cluster source = Cluster.start("dumped")) {
      plant(source);
      run(source, "dump", dump).output();
      expected = digests(source);
    }
    byte[] whole = Files.readAllBytes(dump);
    System.out.printf("The dump has %,d bytes%n", whole.length);
    Path cut = Files.write(scratch.resolve("cut"), Arrays.copyOf(whole, whole.length / 10 * 9));

    try (Cluster target = Cluster.start("loaded")) {
      Map<String, String> empty = digests(target);
      assertThat(run(target, "load", cut).err()).contains("is cut off");
      assertThat(digests(target)).isEqualTo(empty);

      run(target, "load", dump).output();
      assertThat(digests(target)).isEqualTo(expected);
      assertThat(target.fs("-count", "/").strip().split(" +"))
          .startsWith("" + (FILES / FILES_PER_DIRECTORY + 1), "" + FILES);
    }
  }

  /** As the launcher would, but with a small heap and no limit on the time. */
  private static Command run(Cluster cluster, String command, Path file) throws IOException {
    Path home = Path.of(System.getProperty("acceptance.script")).getParent().getParent();
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx48m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Dtidefs.home=" + home,
            "-jar",
            home.resolve("cli/target/tidefs-cli.jar").toString(),
            command,
            file.toString());
    java.environment().put("TIDEFS_DIR", cluster.directory().toString());
    Path log = file.resolveSibling("log");
    long startedAt = System.nanoTime();
    Process process = java.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    int exitCode = process.onExit().join().exitValue();
    String printed = Files.readString(log);
    System.out.printf("%s%s: %.0f s%n", printed, command, (System.nanoTime() - startedAt) / 1e9);
    return new Command(java.command(), exitCode, "", printed);
  }

  /** Straight into the store. Each file has a block, though no DataNode has a replica of it. */
  private void plant(Cluster cluster) throws IOException {
    try (MetadataStore store = open(cluster)) {
      PatientStore rows = new PatientStore(store, Clock.SYSTEM);
      int directories = FILES / FILES_PER_DIRECTORY;
      long inode = Counter.advance(store, Counter.INODE_IDS, FILES + directories);
      long block = Counter.advance(store, Counter.BLOCK_IDS, FILES);
      for (int i = 0; i < directories; i++) {
        List<Change> inserts =
            directory("d" + i, inode, block).stream().<Change>map(Change.Insert::new).toList();
        rows.run(transaction -> transaction.commit(inserts));
        inode += FILES_PER_DIRECTORY + 1;
        block += FILES_PER_DIRECTORY;
      }
      Contents root = new Contents(Entry.ROOT_ID, 0, Name.EMPTY, 1, 0, directories);
      rows.run(transaction -> transaction.commit(List.of(new Change.Put(root))));
    }
  }

  private List<Row> directory(String name, long id, long firstBlock) {
    Entry directory =
        new Entry(Entry.ROOT_ID, Name.of(name), id, PLAIN, Marks.NONE.withQuota(true), null);
    List<Row> rows = new ArrayList<>();
    long space = 0;
    for (int i = 0; i < FILES_PER_DIRECTORY; i++) {
      long length = random.nextLong(1, 1 << 27);
      long time = 1_700_000_000_000L + random.nextInt();
      FileAttributes attributes = new FileAttributes(time, time, length, 1, 1, 1 << 27, 0, null);
      Entry file = new Entry(id, Name.of("part-" + i + "-é"), id + 1 + i, PLAIN, attributes);
      if (i % 10 == 0) {
        file = file.with(WITH_ACL).with(Marks.NONE.withXAttrs(1, false));
        XAttrName key = new XAttrName(XAttrName.Namespace.USER, "n");
        rows.add(
            new XAttrRow(file.id(), 0, new NamedValue(key, Bytes.copyOf(new byte[] {(byte) i}))));
      }
      rows.add(file);
      rows.add(FileName.of(file));
      rows.add(new Block(file.id(), 0, firstBlock + i, 1001, length, true, List.of()));
      rows.add(new BlockOwner(firstBlock + i, file.id(), 0));
      space += length;
    }
    rows.add(directory);
    rows.add(Contents.ofNew(directory, 1).withChildren(FILES_PER_DIRECTORY, 2));
    rows.add(new Quota(id, 1000, Quota.NONE, new Quota.Usage(FILES_PER_DIRECTORY + 1, space)));
    return rows;
  }

  /** Of each table of the namespace, but for those that a cluster empties by itself. */
  private static Map<String, String> digests(Cluster cluster)
      throws IOException, NoSuchAlgorithmException {
    Map<String, String> digests = new TreeMap<>();
    try (MetadataStore store = open(cluster)) {
      for (Table<?> table : Tables.ALL) {
        if (Treatment.of(table) == Treatment.JOURNALED
            && !List.of(Orphan.TABLE, DeadReplica.TABLE).contains(table)) {
          MessageDigest digest = MessageDigest.getInstance("SHA-256");
          new PatientStore(store, Clock.SYSTEM)
              .forEachPage(
                  Range.of(table),
                  page -> page.forEach(row -> digest.update(Cells.pack(row.values()))));
          digests.put(table.name(), HexFormat.of().formatHex(digest.digest()));
        }
      }
    }
    return digests;
  }

  private static MetadataStore open(Cluster cluster) throws IOException {
    return JdbcStore.open(new FsckTarget(cluster.directory(), false).settings(), 1);
  }
}
