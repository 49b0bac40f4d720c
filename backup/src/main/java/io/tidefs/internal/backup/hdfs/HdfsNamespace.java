package io.tidefs.internal.backup.hdfs;

import io.tidefs.internal.backup.Meter;
import io.tidefs.internal.backup.Namespace;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.CacheManagerSection;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.INodeSection;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.NameSystemSection;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.SecretManagerSection;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.SnapshotSection;
import org.apache.hadoop.hdfs.server.namenode.SerialNumberManager.StringTable;

/** The namespace in an fsimage. It only ever reads HDFS's files. */
public final class HdfsNamespace implements Namespace {
  private static final Set<String> KNOWN_SECTIONS =
      Set.of(
          "NS_INFO",
          "STRING_TABLE",
          "ERASURE_CODING",
          "INODE",
          "INODE_REFERENCE",
          "INODE_DIR",
          "FILES_UNDERCONSTRUCTION",
          "SNAPSHOT",
          "SNAPSHOT_DIFF",
          "SECRET_MANAGER",
          "CACHE_MANAGER");

  /**
   * Where to look.
   *
   * @param source a name directory, or an image file
   * @param edits further directories of edit logs
   * @param scratch a directory for the index of the image
   */
  public record Places(Path source, List<Path> edits, Path scratch) {}

  private final Image image;
  private final Findings findings;
  private final Consumer<String> progress;
  private final NameSystemSection system;
  private final INodeSection inodes;
  private final StringTable strings;
  private final Hierarchy hierarchy;
  private final Identity identity;
  private long files;
  private long directories;
  private long blocks;
  private long lastInodeId;
  private long lastBlockId;
  private boolean hasRoot;

  private HdfsNamespace(
      NameDirectory home, Image image, Path scratch, Findings findings, Consumer<String> progress)
      throws IOException {
    this.image = image;
    this.findings = findings;
    this.progress = progress;
    NameSystemSection systemHeader = image.header("NS_INFO", NameSystemSection.parser());
    INodeSection inodeHeader = image.header("INODE", INodeSection.parser());
    if (systemHeader == null || inodeHeader == null) {
      throw new IOException("it lacks a section");
    }
    system = systemHeader;
    inodes = inodeHeader;
    identity = home.identity(system.getNamespaceId());
    strings = image.strings();
    checkSections(image, findings);
    progress.accept("Indexing the directories");
    hierarchy = new Hierarchy(image, scratch, findings);
  }

  /**
   * Reads the whole image, and prints all that cannot be carried over.
   *
   * @throws IOException if there is any such thing, or the image cannot be read
   */
  public static HdfsNamespace check(
      Places places, Consumer<String> progress, Consumer<String> report) throws IOException {
    Findings findings = new Findings();
    HdfsNamespace namespace;
    try {
      NameDirectory home = NameDirectory.at(places.source());
      progress.accept("Reading " + home.image());
      home.verifyImage(findings);
      home.checkNameNode(findings);
      namespace = survey(home, places, findings, progress, report);
    } catch (IOException | RuntimeException e) {
      // Hadoop's readers meet a damaged image with exceptions of all kinds.
      String reason = e.getClass() == IOException.class ? e.getMessage() : e.toString();
      throw new IOException(
          "Cannot import %s: %s. Nothing was changed.".formatted(places.source(), reason), e);
    }
    if (findings.obstacles() > 0) {
      namespace.close();
      throw new IOException("The image cannot be imported as it is. Nothing was changed.");
    }
    return namespace;
  }

  private static HdfsNamespace survey(
      NameDirectory home,
      Places places,
      Findings findings,
      Consumer<String> progress,
      Consumer<String> report)
      throws IOException {
    Image image = new Image(home.image());
    try {
      HdfsNamespace namespace =
          new HdfsNamespace(home, image, places.scratch(), findings, progress);
      List<Path> logs = new ArrayList<>(List.of(home.files()));
      places.edits().forEach(directory -> logs.add(NameDirectory.currentIn(directory)));
      EditLogs.check(logs, namespace.system.getTransactionId(), findings);
      namespace.checkInodes();
      namespace.report().forEach(report);
      return namespace;
    } catch (IOException | RuntimeException e) {
      image.close();
      throw e;
    }
  }

  @Override
  public Identity identity() {
    return identity;
  }

  /** How much there is, in words. */
  public String size() {
    return "%s files, %s directories and %s blocks"
        .formatted(Meter.count(files), Meter.count(directories), Meter.count(blocks));
  }

  @Override
  public void writeTo(Consumer<Change> store) throws IOException {
    Meter meter = new Meter(progress, "Importing", "inodes", inodes.getNumInodes());
    InodeRows rows =
        new InodeRows(
            hierarchy,
            Math.max(system.getGenstampV1(), system.getGenstampV2()),
            System.currentTimeMillis(),
            row -> store.accept(new Change.Insert(row)));
    image.forEachInode(
        stored -> {
          if (hierarchy.isReachable(stored.getId())) {
            rows.write(Inode.of(stored, strings));
          }
          meter.add(1);
        });
    store.accept(new Change.Insert(new Counter(Counter.INODE_IDS, lastInodeId + 1)));
    store.accept(new Change.Insert(new Counter(Counter.BLOCK_IDS, lastBlockId + 1)));
  }

  @Override
  public void close() throws IOException {
    image.close();
  }

  private static void checkSections(Image image, Findings findings) throws IOException {
    image.sectionNames().stream()
        .filter(name -> !KNOWN_SECTIONS.contains(name.replaceFirst("_SUB$", "")))
        .forEach(name -> findings.add(Finding.UNKNOWN, "the section " + name));
    image.forEach(
        "SNAPSHOT",
        SnapshotSection.parser(),
        SnapshotSection.Snapshot.parser(),
        snapshot -> findings.add(Finding.SNAPSHOTS, snapshot.getRoot().getId()));
    SnapshotSection snapshots = image.header("SNAPSHOT", SnapshotSection.parser());
    if (snapshots != null && !findings.has(Finding.SNAPSHOTS)) {
      snapshots.getSnapshottableDirList().forEach(id -> findings.add(Finding.SNAPSHOTTABLE, id));
    }
    CacheManagerSection cache = image.header("CACHE_MANAGER", CacheManagerSection.parser());
    if (cache != null && cache.getNumPools() > 0) {
      findings.add(
          Finding.CACHE_POOLS,
          "%s, with %s directives".formatted(cache.getNumPools(), cache.getNumDirectives()));
    }
    SecretManagerSection secrets = image.header("SECRET_MANAGER", SecretManagerSection.parser());
    if (secrets != null && secrets.getNumTokens() > 0) {
      findings.add(Finding.TOKENS, Meter.count(secrets.getNumTokens()));
    }
  }

  private void checkInodes() throws IOException {
    if (system.getRollingUpgradeStartTime() != 0) {
      findings.add(Finding.UPGRADE, "a rolling upgrade is under way");
    }
    lastInodeId = inodes.getLastInodeId();
    noteBlockId(system.getLastAllocatedBlockId());
    Meter meter = new Meter(progress, "Checking the inodes", "inodes", inodes.getNumInodes());
    image.forEachInode(
        stored -> {
          check(stored);
          meter.add(1);
        });
    if (!hasRoot || files + directories != inodes.getNumInodes()) {
      findings.add(Finding.DAMAGE, "inodes are missing");
    }
    hierarchy.addUp();
  }

  private void check(INodeSection.INode stored) {
    Inode inode =
        stored.hasFile() || stored.hasDirectory()
            ? Inode.of(stored, strings)
            : Inode.ofOtherKind(stored);
    long id = inode.id();
    InodeChecks.of(inode).forEach(finding -> findings.add(finding, id));
    hierarchy.count(inode);
    if (id == Entry.ROOT_ID) {
      hasRoot = inode.isDirectory() && inode.name().length() == 0;
    } else if (hierarchy.parentOf(id) == Hierarchy.NO_PARENT && !findings.has(Finding.SNAPSHOTS)) {
      findings.add(Finding.UNREACHABLE, id);
    }
    directories += inode.isDirectory() ? 1 : 0;
    files += inode.isDirectory() ? 0 : 1;
    blocks += inode.blocks().size();
    lastInodeId = Math.max(lastInodeId, id);
    inode.blocks().stream().mapToLong(Block::id).forEach(this::noteBlockId);
  }

  /** Of the ids that early releases chose at random, new ones can never reach those left out. */
  private void noteBlockId(long id) {
    if (id < Counter.IMPLAUSIBLE) {
      lastBlockId = Math.max(lastBlockId, id);
    }
  }

  /** Reads the inodes once more, for just the names on the way to those that it mentions. */
  private List<String> report() throws IOException {
    Map<Long, String> names = new HashMap<>();
    findings
        .inodes()
        .forEach(inode -> hierarchy.forEachAncestorAndSelf(inode, id -> names.put(id, "")));
    if (!names.isEmpty()) {
      image.forEachInode(stored -> names.replace(stored.getId(), stored.getName().toStringUtf8()));
    }
    return findings.report(
        inode -> {
          Deque<String> path = new ArrayDeque<>();
          hierarchy.forEachAncestorAndSelf(inode, id -> path.push(names.getOrDefault(id, "")));
          String start = hierarchy.isReachable(inode) ? "" : "<inode " + inode + "> .../";
          return inode == Entry.ROOT_ID ? "/" : start + String.join("/", path);
        });
  }
}
