package io.tidefs.internal.namenode.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Counts;
import io.tidefs.internal.store.row.RunningInstance;
import io.tidefs.internal.store.row.Series;
import io.tidefs.internal.store.telemetry.Report;
import io.tidefs.internal.store.telemetry.StoredLog;
import java.io.PrintStream;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gathers an instance's counts and log lines in memory, and reports them to the store. No call
 * waits for a report, and a report that fails is made again.
 */
public final class Telemetry implements Witness {
  /** The pause between calls of {@link #report}, and so about what a killed instance loses. */
  public static final Duration PAUSE = Duration.ofMillis(500);

  private static final Logger LOG = LoggerFactory.getLogger(Telemetry.class);

  private static final int WAITING_AUDIT_BYTES = 8 << 20;
  private static final int WAITING_PRINTED_BYTES = 256 << 10;
  private static final long KEPT_PRINTED_BYTES = 4 << 20;
  private static final int REPORT_BYTES = 1 << 20;
  private static final int TRIM_EVERY_BYTES = 128 << 10;
  private static final Duration FORGET_AFTER = Duration.ofHours(1);

  private final MetadataStore store;
  private final long id;
  private final int deployment;
  private final Clock clock;
  private final long keptAuditBytes;
  private final AuditLines auditLines;
  private final CallCounter calls = new CallCounter();
  private final LineBuffer audit = new LineBuffer(WAITING_AUDIT_BYTES);
  private final LineBuffer printed = new LineBuffer(WAITING_PRINTED_BYTES);

  // Guarded by this.
  private @Nullable Report unconfirmed;
  private @Nullable Counts reported;
  private long reports;
  private long reportedAt;
  private boolean ended;

  public Telemetry(Settings settings, MetadataStore store, long id, Clock clock) {
    this.store = store;
    this.id = id;
    this.clock = clock;
    this.deployment = settings.get(Settings.DEPLOYMENT);
    this.keptAuditBytes = (long) settings.get(Settings.AUDIT_KEEP_MB) << 20;
    this.auditLines = new AuditLines(settings.get(Settings.AUDITED_CALLS), clock);
  }

  @Override
  public void answered(
      Call call, Reply reply, boolean cached, long nanos, @Nullable Access subject) {
    calls.count(call.request(), reply, cached, nanos);
    String line = auditLines.of(call, reply, subject);
    if (line != null) {
      audit.add(line);
    }
  }

  /** A stream that prints to the given one, and also to the log of all instances. */
  public PrintStream tap(PrintStream stream) {
    String label = deployment + "/" + HexFormat.of().toHexDigits(id, 12) + " | ";
    return new PrintStream(
        new LineTap(stream, line -> printed.add(label.concat(line))), true, UTF_8);
  }

  /**
   * Reports what is new, or else now and then that the instance is still there.
   *
   * @throws StoreException having lost nothing
   */
  public synchronized void report() {
    if (ended) {
      return;
    }
    // A report whose commit may have happened is sent again as it was, and only then the next.
    if (unconfirmed != null) {
      file(unconfirmed);
    }
    int rounds = WAITING_AUDIT_BYTES / REPORT_BYTES + 1;
    do {
      unconfirmed = nextReport();
      if (unconfirmed != null) {
        file(unconfirmed);
      }
    } while (--rounds > 0 && audit.hasAtLeast(REPORT_BYTES));
  }

  /**
   * Reports all that is left, and takes the instance off the list.
   *
   * @throws StoreException after which it may be called again
   */
  public synchronized void end() {
    do {
      report();
    } while (!ended && !audit.isEmpty());
    ended = true;
    try (Transaction transaction = store.begin()) {
      transaction.commit(List.of(new Change.Delete(new RunningInstance.Id(id))));
    }
  }

  private @Nullable Report nextReport() {
    Map<Series, Long> values = calls.read();
    values.put(new Series.InstanceStarts(), 1L);
    values.put(new Series.DroppedAuditLines(), audit.dropped());
    Counts soFar = new Counts(values);
    Counts news = reported == null ? soFar : soFar.minus(reported);
    long dropped = news.of(new Series.DroppedAuditLines());
    if (dropped > 0) {
      LOG.warn("{} audit lines were dropped, as the store was away or too slow", dropped);
    }
    Map<StoredLog, Bytes> lines = new EnumMap<>(StoredLog.class);
    lines.put(StoredLog.AUDIT, audit.take(REPORT_BYTES));
    lines.put(StoredLog.INSTANCES, printed.take(REPORT_BYTES));
    lines.values().removeIf(text -> text.length() == 0);
    long now = clock.nanos();
    if (news.isEmpty()
        && lines.isEmpty()
        && now - reportedAt < RunningInstance.HEARTBEAT.toNanos()) {
      return null;
    }
    reported = soFar;
    reportedAt = now;
    return new Report(
        new RunningInstance(id, deployment, ++reports, clock.wallMillis()), news, lines);
  }

  private void file(Report report) {
    Map<StoredLog, Long> ends = report.file(store);
    unconfirmed = null;
    report
        .lines()
        .forEach(
            (log, text) -> {
              // Whoever writes across a mark trims, so that the log needs no keeper.
              Long end = ends.get(log);
              if (end == null || end % TRIM_EVERY_BYTES < text.length()) {
                log.trim(store, log == StoredLog.AUDIT ? keptAuditBytes : KEPT_PRINTED_BYTES);
              }
            });
    if (report.sender().lastReport() == 1) {
      forgetTheLongSilent();
    }
  }

  /** Each new instance clears up after the killed ones, so that their rows cannot pile up. */
  private void forgetTheLongSilent() {
    long limit = clock.wallMillis() - FORGET_AFTER.toMillis();
    try (Transaction transaction = store.begin()) {
      List<RunningInstance> silent =
          Range.of(RunningInstance.TABLE).readAll(transaction).stream()
              .filter(instance -> instance.reportedAt() < limit)
              .toList();
      if (!silent.isEmpty()) {
        transaction.commitDeletionOf(silent);
      }
    }
  }
}
