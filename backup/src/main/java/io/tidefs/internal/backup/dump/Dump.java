package io.tidefs.internal.backup.dump;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.backup.Meter;
import io.tidefs.internal.backup.PatientStore;
import io.tidefs.internal.backup.Tables;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.journal.Cells;
import io.tidefs.internal.store.journal.Journal;
import io.tidefs.internal.store.journal.Treatment;
import io.tidefs.internal.store.row.Identity;
import io.tidefs.internal.store.row.JournalEntry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Writes one moment of a live file system to a file. It scans the tables without locks while
 * writers keep a {@link Journal}, and then adds that.
 */
public final class Dump {
  private static final Duration PULSE = Duration.ofSeconds(1);
  private static final Duration ABANDONED_AFTER = Duration.ofSeconds(15);

  /**
   * What has been written.
   *
   * @param corrections how many of the rows stand for changes that were made during the scan
   */
  public record Summary(Instant moment, long rows, long corrections) {}

  private final PatientStore store;
  private final Clock clock;
  private final Consumer<String> progress;
  private long pulsedAt;

  public Dump(MetadataStore store, Clock clock, Consumer<String> progress) {
    this.store = new PatientStore(store, clock);
    this.clock = clock;
    this.progress = progress;
  }

  /** If it fails, any file of that name is as it was. */
  public Summary writeTo(Path file) throws IOException {
    Identity.load(store.store());
    try (Destination destination = Destination.open(file)) {
      try {
        Summary summary = writeTo(destination);
        destination.publish();
        return summary;
      } catch (IOException | UncheckedIOException e) {
        Throwable cause =
            e instanceof UncheckedIOException wrapper ? requireNonNull(wrapper.getCause()) : e;
        throw new IOException("Cannot write " + file + ": " + cause.getMessage(), e);
      }
    }
  }

  private Summary writeTo(Destination destination) throws IOException {
    List<Frame.Schema> tables =
        Tables.ALL.stream()
            .filter(table -> Treatment.of(table) != Treatment.LEFT_OUT)
            .map(Frame.Schema::of)
            .toList();
    try (FrameWriter out = new FrameWriter(destination.stream(), tables)) {
      Journal journal = awaitTurn();
      try {
        return copy(journal, out);
      } finally {
        release(journal);
      }
    }
  }

  private Summary copy(Journal journal, FrameWriter out) {
    Meter meter = new Meter(progress, "Reading the store", "rows", 0);
    copyTables(Treatment.JOURNALED, journal, out, meter);
    requireHold(store.call(journal::stopRecording));
    long moment = clock.wallMillis();
    copyTables(Treatment.READ_LAST, journal, out, meter);
    long scanned = out.items();
    forEachRow(journal.entries(), journal, meter, entry -> copyEntry(entry, out));
    requireHold(store.call(journal::pulse));
    out.finish(moment);
    return new Summary(Instant.ofEpochMilli(moment), out.items(), out.items() - scanned);
  }

  private void copyTables(Treatment treatment, Journal journal, FrameWriter out, Meter meter) {
    for (Table<?> table : Tables.ALL) {
      if (Treatment.of(table) == treatment) {
        forEachRow(
            Range.of(table),
            journal,
            meter,
            row -> out.add(Frame.Action.INSERT, table.name(), Cells.pack(row.values())));
        out.flush();
      }
    }
  }

  private static void copyEntry(JournalEntry entry, FrameWriter out) {
    if (entry.isDeletion()) {
      out.add(Frame.Action.DELETE, entry.tableName(), entry.rowKey().toBytes());
    } else {
      out.add(Frame.Action.PUT, entry.tableName(), entry.rowValues().toArray());
    }
  }

  /** Pulses only as it gets on, so that writers are also relieved of a dump that is stuck. */
  private <R extends Row> void forEachRow(
      Range<R> range, Journal journal, Meter meter, Consumer<R> action) {
    store.forEachPage(
        range.onceSettled(),
        page -> {
          page.forEach(action);
          meter.add(page.size());
          if (clock.nanos() - pulsedAt >= PULSE.toNanos()) {
            requireHold(store.call(journal::pulse));
            pulsedAt = clock.nanos();
          }
        });
  }

  /** Waits for another dump for as long as that one shows signs of life. */
  private Journal awaitTurn() {
    Journal.Signs before = null;
    long unchangedSince = 0;
    while (true) {
      Journal.Signs signs = store.call(transaction -> Journal.Signs.read(transaction, Lock.NONE));
      if (before == null && signs.showADump()) {
        progress.accept("Waiting for another dump to end, or to prove dead");
      }
      if (!signs.equals(before)) {
        before = signs;
        unchangedSince = clock.nanos();
      }
      if (!signs.showADump() || clock.nanos() - unchangedSince >= ABANDONED_AFTER.toNanos()) {
        Optional<Journal> journal = store.call(transaction -> Journal.open(transaction, signs));
        if (journal.isPresent()) {
          pulsedAt = clock.nanos();
          return journal.get();
        }
      }
      store.sleep(PULSE);
    }
  }

  private void release(Journal journal) {
    try {
      store.run(journal::release);
      store.run(Journal::sweep);
    } catch (StoreException e) {
      progress.accept("The shim will clear the dump's journal. " + e.getMessage());
    }
  }

  private static void requireHold(boolean held) {
    if (!held) {
      throw new StoreException(
          StoreException.Kind.FATAL,
          "The dump was given up, because it stood still for too long or a load began",
          null);
    }
  }
}
