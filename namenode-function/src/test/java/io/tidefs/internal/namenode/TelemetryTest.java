package io.tidefs.internal.namenode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.telemetry.Telemetry;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.SetClock;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counts;
import io.tidefs.internal.store.row.DeploymentTotals;
import io.tidefs.internal.store.row.LogPage;
import io.tidefs.internal.store.row.RunningInstance;
import io.tidefs.internal.store.row.Series;
import io.tidefs.internal.store.row.Series.Kind;
import io.tidefs.internal.store.row.Series.Outcome;
import io.tidefs.internal.store.telemetry.StoredLog;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TelemetryTest {
  private static final Series MKDIRS = new Series.Calls("mkdirs", Outcome.OK);
  private static final Reply DONE = new Reply.Done();

  private final ObservedStore store = new ObservedStore(new MemoryStore());
  private final AtomicLong millis = new AtomicLong();
  private final AtomicLong ids = new AtomicLong();

  @Test
  void countsOutliveTheirInstances() {
    Telemetry first = start();
    Telemetry second = start();
    mkdirs(first, "/a");
    first.report();
    mkdirs(first, "/b");
    mkdirs(second, "/c");
    first.end();
    second.report();
    first.report();

    assertThat(totals().of(MKDIRS)).isEqualTo(3);
    assertThat(totals().of(new Series.InstanceStarts())).isEqualTo(2);
    assertThat(rows(RunningInstance.TABLE)).map(RunningInstance::id).containsExactly(2L);
  }

  @Test
  void sortsCallsByOutcomeAndTime() {
    Telemetry telemetry = start();
    Call stat = call(new Request.Stat(FsPath.ROOT, false));
    telemetry.answered(stat, new Reply.Found(null), true, 10_000, null);
    telemetry.answered(stat, new Reply.Failure(Fault.ACCESS_DENIED, ""), true, 10_001, null);
    telemetry.answered(
        stat, new Reply.Failure(Fault.UNAVAILABLE, ""), false, 11_000_000_000L, null);
    telemetry.answered(call(new Request.Occupy(1)), DONE, true, 1, null);
    telemetry.report();

    assertThat(totals().values())
        .isEqualTo(
            Map.of(
                new Series.InstanceStarts(), 1L,
                new Series.Calls("getFileInfo", Outcome.OK), 1L,
                new Series.Calls("getFileInfo", Outcome.REFUSED), 1L,
                new Series.Calls("getFileInfo", Outcome.FAILED), 1L,
                new Series.Bucket(Kind.CACHED_READ, 1), 1L,
                new Series.Bucket(Kind.CACHED_READ, 2), 1L,
                new Series.Bucket(Kind.STORE_READ, Series.Bucket.COUNT - 1), 1L,
                new Series.Micros(Kind.CACHED_READ), 20L,
                new Series.Micros(Kind.STORE_READ), 11_000_000L));
  }

  @Test
  void everyCallCountsAndIsLoggedOnceWhateverBecomesOfTheCommits() throws Exception {
    Random random = new Random(1);
    Runnable mishap =
        () -> {
          if (random.nextInt(3) == 0) {
            throw new StoreException(StoreException.Kind.UNAVAILABLE, "Cut off", null);
          }
        };
    store.beforeCommit = changes -> mishap.run();
    store.afterCommit = transaction -> mishap.run();

    List<Thread> instances = new ArrayList<>();
    for (String name : List.of("/a", "/b", "/c")) {
      Telemetry telemetry = start();
      instances.add(new Thread(() -> liveAndEnd(telemetry, name, 100)));
    }
    instances.forEach(Thread::start);
    for (Thread instance : instances) {
      instance.join();
    }

    assertThat(totals().of(MKDIRS)).isEqualTo(300);
    assertThat(totals().of(new Series.InstanceStarts())).isEqualTo(3);
    assertThat(text(StoredLog.AUDIT).lines()).hasSize(300).doesNotHaveDuplicates();
  }

  @Test
  void theAuditLogIsBoundedInMemoryAndInTheStore() {
    Telemetry telemetry = start();
    String padding = "x".repeat(1000);
    for (int i = 0; i < 10_000; i++) {
      mkdirs(telemetry, "/" + padding + i);
    }
    telemetry.report();
    telemetry.report();
    mkdirs(telemetry, "/last");
    telemetry.report();

    long dropped = totals().of(new Series.DroppedAuditLines());
    assertThat(dropped).isBetween(2000L, 3000L);
    assertThat(totals().of(MKDIRS)).isEqualTo(10_001);
    String kept = text(StoredLog.AUDIT);
    assertThat(kept.length()).isBetween(1 << 20, (1 << 20) + (160 << 10));
    assertThat(kept).contains(padding + (9999 - dropped) + "\t", "src=/last\t");
  }

  @Test
  void anIdleInstanceOnlySaysNowAndThenThatItIsThere() {
    Telemetry telemetry = start();
    telemetry.report();
    int commits = store.commits.get();
    millis.set(4999);
    telemetry.report();
    assertThat(store.commits).hasValue(commits);

    millis.set(5000);
    telemetry.report();
    assertThat(rows(RunningInstance.TABLE)).map(RunningInstance::reportedAt).containsExactly(5000L);
  }

  @Test
  void aPausedInstanceIsForgottenButCountsOnWhenItWakes() {
    Telemetry paused = start();
    mkdirs(paused, "/a");
    paused.report();
    millis.set(Duration.ofHours(2).toMillis());
    start().report();
    assertThat(rows(RunningInstance.TABLE)).map(RunningInstance::id).containsExactly(2L);

    mkdirs(paused, "/b");
    paused.report();
    assertThat(totals().of(MKDIRS)).isEqualTo(2);
    assertThat(rows(RunningInstance.TABLE)).hasSize(2);
  }

  @Test
  void whatAnInstancePrintsAlsoGoesToTheStore() {
    Telemetry telemetry = start();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    telemetry.tap(new PrintStream(printed, true, UTF_8)).print("zoë\nhalf");
    telemetry.report();

    assertThat(printed.toString(UTF_8)).isEqualTo("zoë\nhalf");
    assertThat(text(StoredLog.INSTANCES)).isEqualTo("3/000000000001 | zoë\n");
  }

  private static void liveAndEnd(Telemetry telemetry, String prefix, int calls) {
    for (int i = 0; i < calls; i++) {
      mkdirs(telemetry, prefix + i);
      succeeds(telemetry::report);
    }
    assertThat(IntStream.range(0, 1000).anyMatch(turn -> succeeds(telemetry::end))).isTrue();
  }

  private static boolean succeeds(Runnable step) {
    try {
      step.run();
      return true;
    } catch (StoreException e) {
      return false;
    }
  }

  private Telemetry start() {
    Map<String, String> settings = Map.of("tidefs.deployment", "3", "tidefs.audit.keep-mb", "1");
    return new Telemetry(
        new Settings(settings::get), store, ids.incrementAndGet(), new SetClock(millis));
  }

  private static void mkdirs(Telemetry telemetry, String path) {
    telemetry.answered(
        call(new Request.Mkdirs(FsPath.parse(path), 0755, true)), DONE, false, 1, null);
  }

  private static Call call(Request<?> request) {
    return new Call(new RequestId(0, 0, 0), Rig.ROOT, request);
  }

  private Counts totals() {
    return rows(DeploymentTotals.TABLE).get(0).counts();
  }

  private String text(StoredLog log) {
    return rows(LogPage.TABLE).stream()
        .filter(page -> page.log().equalsIgnoreCase(log.name()))
        .map(page -> new String(page.content().toArray(), UTF_8))
        .collect(Collectors.joining());
  }

  private <R extends Row> List<R> rows(Table<R> table) {
    try (Transaction transaction = store.begin()) {
      return Range.of(table).readAll(transaction);
    }
  }
}
