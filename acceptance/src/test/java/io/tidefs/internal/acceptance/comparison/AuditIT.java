package io.tidefs.internal.acceptance.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.functional.ConsumerRaisingIOE;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.PatternLayout;
import org.apache.log4j.WriterAppender;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The same calls, allowed and denied, leave the same audit lines in TideFS as in stock HDFS. */
@ExtendWith(SharedCluster.class)
class AuditIT {
  private static final String PREFIX = " INFO FSNamesystem.audit: ";
  private static final Pattern ALLOWED_READ =
      Pattern.compile(
          "allowed=true.*\tcmd=(get|list|open|check|content|quotaUsage|isFile|safemode_get).*");

  private static final Path TOP = new Path("/audited");
  private static final Path DIRECTORY = new Path(TOP, "a\tb\nallowed=true \"é🌊\\\u001b");
  private static final Path FILE = new Path(TOP, "file");
  private static final Path PART = new Path(TOP, "part");
  private static final Path ABSENT = new Path(TOP, "absent");
  private static final List<AclEntry> ACL = AclEntry.parseAclSpec("user:bob:rwx", true);

  private static final List<ConsumerRaisingIOE<DistributedFileSystem>> CALLS =
      List.of(
          fs -> fs.mkdirs(DIRECTORY),
          fs -> fs.mkdirs(TOP),
          fs -> fs.create(new Path(TOP, "new/parents/file")).close(),
          fs -> fs.append(FILE).close(),
          fs -> fs.setPermission(DIRECTORY, new FsPermission("1770")),
          fs -> fs.setOwner(FILE, "carol", "guests"),
          fs -> fs.setTimes(DIRECTORY, 1, 2),
          fs -> fs.setReplication(FILE, (short) 1),
          fs -> fs.setReplication(DIRECTORY, (short) 1),
          fs -> fs.concat(FILE, new Path[] {PART}),
          fs -> fs.setStoragePolicy(DIRECTORY, "COLD"),
          fs -> fs.unsetStoragePolicy(DIRECTORY),
          fs -> fs.modifyAclEntries(FILE, ACL),
          fs -> fs.removeAclEntries(FILE, AclEntry.parseAclSpec("user:bob", false)),
          fs -> fs.setAcl(FILE, AclEntry.parseAclSpec("user::rw-,group::---,other::r--", true)),
          fs -> fs.removeDefaultAcl(DIRECTORY),
          fs -> fs.removeAcl(FILE),
          fs -> fs.setXAttr(FILE, "user.a", new byte[1]),
          fs -> fs.getXAttrs(FILE),
          fs -> fs.listXAttrs(FILE),
          fs -> fs.removeXAttr(FILE, "user.a"),
          fs -> fs.setQuota(DIRECTORY, 10, HdfsConstants.QUOTA_DONT_SET),
          fs -> fs.setQuota(DIRECTORY, HdfsConstants.QUOTA_DONT_SET, 1L << 40),
          fs -> fs.setQuota(FILE.getParent(), 100, 1L << 40),
          fs -> fs.setQuota(DIRECTORY, HdfsConstants.QUOTA_RESET, HdfsConstants.QUOTA_DONT_SET),
          fs -> fs.setQuota(DIRECTORY, HdfsConstants.QUOTA_DONT_SET, HdfsConstants.QUOTA_RESET),
          fs -> fs.getFileStatus(FILE),
          fs -> fs.exists(ABSENT),
          fs -> fs.listStatus(DIRECTORY),
          fs -> fs.open(FILE).close(),
          fs -> fs.open(ABSENT).close(),
          fs -> fs.access(FILE, FsAction.READ),
          fs -> fs.getContentSummary(DIRECTORY),
          fs -> fs.getQuotaUsage(DIRECTORY),
          fs -> fs.getAclStatus(FILE),
          fs -> fs.isFileClosed(FILE),
          fs -> fs.truncate(FILE, 0),
          fs -> fs.rename(FILE, DIRECTORY),
          fs -> fs.rename(ABSENT, FILE),
          fs -> fs.rename(DIRECTORY, FILE, Options.Rename.NONE),
          fs -> fs.rename(FILE, DIRECTORY, Options.Rename.OVERWRITE),
          fs -> fs.rename(DIRECTORY, FILE, Options.Rename.TO_TRASH),
          fs -> fs.delete(ABSENT, false),
          fs -> fs.delete(FILE, false),
          fs -> fs.delete(FILE, true),
          fs -> fs.refreshNodes(),
          fs -> fs.setSafeMode(SafeModeAction.GET),
          fs -> fs.setSafeMode(SafeModeAction.ENTER),
          fs -> fs.setSafeMode(SafeModeAction.LEAVE));

  @Test
  void linesAreTheSame(Cluster tidefs, @TempDir java.nio.file.Path directory) throws Exception {
    List<String> stock = stockLines(directory);
    assertThat(stock).hasSizeGreaterThan(CALLS.size());

    String start;
    try (Side side = new Side(tidefs.configuration())) {
      prepare(side);
      Thread.sleep(1); // Lines are told from earlier ones by their millisecond.
      start =
          DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss,SSS")
              .withZone(ZoneOffset.UTC)
              .format(Instant.now());
      makeCalls(side);
      Eventually.holds(
          () ->
              assertThat(
                      withoutReads(
                          tidefs
                              .tidefs("logs", "audit", "-n", "500")
                              .output()
                              .lines()
                              .filter(line -> line.compareTo(start) >= 0)
                              .map(line -> line.substring(line.indexOf(PREFIX) + PREFIX.length()))))
                  .containsExactlyElementsOf(stock));
    }
  }

  private static List<String> stockLines(java.nio.file.Path directory) throws Exception {
    Logger log = Logger.getLogger(FSNamesystem.class.getName() + ".audit");
    StringWriter text = new StringWriter();
    WriterAppender appender = new WriterAppender(new PatternLayout("%m%n"), text);
    try (StockHdfs hdfs = new StockHdfs(directory, Map.of());
        Side side = new Side(hdfs.configuration())) {
      prepare(side);
      log.setAdditivity(false);
      log.setLevel(Level.INFO);
      log.addAppender(appender);
      makeCalls(side);
      return withoutReads(text.toString().lines());
    } finally {
      log.removeAppender(appender);
      log.setLevel(null);
      log.setAdditivity(true);
    }
  }

  private static void prepare(Side side) throws IOException {
    DistributedFileSystem fs = side.fileSystem(User.SUPERUSER);
    fs.mkdirs(TOP, new FsPermission("700"));
    for (Path file : List.of(FILE, PART)) {
      ContractTestUtils.createFile(fs, file, false, new byte[1]);
    }
  }

  private static void makeCalls(Side side) {
    for (User user : List.of(User.ALICE, User.SUPERUSER)) {
      for (ConsumerRaisingIOE<DistributedFileSystem> call : CALLS) {
        // Alice may do next to nothing, and some calls are meant to fail for everyone.
        catchThrowable(() -> call.accept(side.fileSystem(user)));
      }
    }
  }

  /** Instances report in any order, and a call that is slow enough to be resent has two lines. */
  private static List<String> withoutReads(Stream<String> lines) {
    return lines.filter(line -> !ALLOWED_READ.matcher(line).matches()).distinct().sorted().toList();
  }
}
