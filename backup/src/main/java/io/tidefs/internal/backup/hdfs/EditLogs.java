package io.tidefs.internal.backup.hdfs;

import static org.apache.hadoop.hdfs.server.common.HdfsServerConstants.INVALID_TXID;

import io.tidefs.internal.backup.Meter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.server.namenode.EditLogFileInputStream;
import org.apache.hadoop.hdfs.server.namenode.FSEditLogOp;
import org.apache.hadoop.hdfs.server.namenode.FSEditLogOpCodes;

/** Looks for transactions that are younger than an image. */
final class EditLogs {
  private static final Pattern SEGMENT =
      Pattern.compile("edits_(?:inprogress_\\d+|\\d+-(\\d{19}))");

  /** They change nothing that is imported. Every saved image is followed by the first. */
  private static final Set<FSEditLogOpCodes> HARMLESS =
      EnumSet.of(
          FSEditLogOpCodes.OP_START_LOG_SEGMENT,
          FSEditLogOpCodes.OP_END_LOG_SEGMENT,
          FSEditLogOpCodes.OP_UPDATE_MASTER_KEY,
          FSEditLogOpCodes.OP_GET_DELEGATION_TOKEN,
          FSEditLogOpCodes.OP_RENEW_DELEGATION_TOKEN,
          FSEditLogOpCodes.OP_CANCEL_DELEGATION_TOKEN);

  private final long imageEnd;
  private final Findings findings;
  private long readUpTo;
  private long knownToExist;

  private EditLogs(long imageEnd, Findings findings) {
    this.imageEnd = imageEnd;
    this.findings = findings;
    this.readUpTo = imageEnd;
  }

  /** Takes the id of the image's last transaction. */
  static void check(List<Path> directories, long imageEnd, Findings findings) throws IOException {
    EditLogs logs = new EditLogs(imageEnd, findings);
    for (Path directory : directories) {
      logs.read(directory);
    }
    if (logs.knownToExist > logs.readUpTo) {
      findings.add(
          Finding.EDITS,
          "transactions %s to %s are elsewhere, and --edits can name their directory"
              .formatted(logs.readUpTo + 1, logs.knownToExist));
    } else if (logs.readUpTo == imageEnd && !findings.has(Finding.EDITS)) {
      findings.add(Finding.UNSEEN_EDITS, "the image ends with transaction " + imageEnd);
    }
  }

  private void read(Path directory) throws IOException {
    Path seen = directory.resolve("seen_txid");
    String lastSegment = Files.isRegularFile(seen) ? Files.readString(seen).strip() : "";
    if (lastSegment.matches("\\d{1,18}")) {
      knownToExist = Math.max(knownToExist, Long.parseLong(lastSegment));
    }
    try (Stream<Path> files = Files.list(directory)) {
      // By name they are in the order of their transactions, with an unfinished one last.
      files.filter(this::mayBeYounger).sorted().forEach(this::readSegment);
    }
  }

  private boolean mayBeYounger(Path file) {
    Matcher name = SEGMENT.matcher(file.getFileName().toString());
    return name.matches() && (name.group(1) == null || Long.parseLong(name.group(1)) > imageEnd);
  }

  private void readSegment(Path file) {
    long changes = 0;
    try (EditLogFileInputStream in =
        new EditLogFileInputStream(file.toFile(), INVALID_TXID, INVALID_TXID, true)) {
      for (FSEditLogOp edit = in.readOp(); edit != null; edit = in.readOp()) {
        long id = edit.getTransactionId();
        knownToExist = Math.max(knownToExist, id);
        readUpTo += id == readUpTo + 1 ? 1 : 0;
        changes += id > imageEnd && !HARMLESS.contains(edit.opCode) ? 1 : 0;
      }
    } catch (IOException e) {
      findings.add(Finding.EDITS, file.getFileName() + " cannot be read: " + e.getMessage());
    }
    if (changes > 0) {
      findings.add(Finding.EDITS, Meter.count(changes) + " in " + file.getFileName());
    }
  }
}
