package io.tidefs.internal.backup.dump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.backup.Fixture;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.journal.Journal;
import io.tidefs.internal.store.journal.JournaledStore;
import io.tidefs.internal.store.journal.Treatment;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.JournalEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpTest {
  private final Fixture source = new Fixture().withFiles(2500);
  private final MetadataStore writers = new JournaledStore(source.store);
  private final Random random = new Random(1);
  private Path file;

  @BeforeEach
  void name(@TempDir Path directory) {
    file = directory.resolve("dump");
  }

  @Test
  void showsOneMomentThoughFilesMoveAfterEveryPage() throws IOException {
    List<String> atItsMoment = new ArrayList<>();
    MetadataStore busy =
        source.after(
            "scan",
            (range, page) -> {
              if (atItsMoment.isEmpty()
                  && Treatment.of(((Range<?>) range).table()) != Treatment.JOURNALED) {
                atItsMoment.addAll(source.namespace());
              }
              moveSome(100);
            });

    assertThat(source.dump(busy, file).corrections()).isGreaterThan(1000);
    assertThat(new Fixture().load(file).namespace())
        .isEqualTo(atItsMoment)
        .isNotEqualTo(source.namespace());
    assertThat(source.rows(JournalEntry.TABLE)).isEmpty();
  }

  @Test
  void doesNotBeginWhileAWriterThatKnowsNothingOfItCanStillCommit() throws IOException {
    try (Transaction writer = writers.begin();
        Transaction dumper = source.store.begin()) {
      writer.read(Entry.ROOT, Lock.EXCLUSIVE);
      Journal.Signs signs = Journal.Signs.read(dumper, Lock.NONE);
      assertThatThrownBy(() -> Journal.open(dumper, signs)).isInstanceOf(StoreException.class);
      writer.rollback();
      assertThat(Journal.open(dumper, signs)).isPresent();
    }
  }

  @Test
  void takesOverFromADumpThatWasKilled() throws IOException {
    openJournal();
    moveSome(10);
    assertThat(source.rows(JournalEntry.TABLE)).isNotEmpty();

    assertThat(source.dump(file).corrections()).isZero();
    assertThat(new Fixture().load(file).namespace()).isEqualTo(source.namespace());
    moveSome(10);
    assertThat(source.rows(JournalEntry.TABLE)).isEmpty();
  }

  @Test
  void waitsForADumpThatIsAtWork() throws IOException {
    Journal other = openJournal();
    AtomicInteger pulses = new AtomicInteger(100);
    MetadataStore shared =
        source.after(
            "read",
            (reads, rows) -> {
              try (Transaction transaction = source.store.begin()) {
                if (pulses.decrementAndGet() > 0) {
                  assertThat(other.pulse(transaction)).isTrue();
                } else if (pulses.get() == 0) {
                  other.release(transaction);
                }
              }
            });
    source.dump(shared, file);
    assertThat(pulses).hasValueLessThan(0);
  }

  @Test
  void failsAndKeepsTheOldFileIfItWasGivenUpAtAnyPoint() throws IOException {
    AtomicInteger scans = new AtomicInteger();
    source.dump(source.after("scan", (range, page) -> scans.incrementAndGet()), file);
    byte[] old = Files.readAllBytes(file);
    moveSome(1);

    // The last scan is the sweep's, which comes after the dump is whole.
    for (int survived = 1; survived < scans.get(); survived++) {
      AtomicInteger left = new AtomicInteger(survived);
      MetadataStore impatient =
          source.after(
              "scan",
              (range, page) -> {
                if (left.decrementAndGet() == 0) {
                  try (Transaction transaction = source.store.begin()) {
                    Journal.revoke(transaction, Journal.Signs.read(transaction, Lock.NONE));
                  }
                }
              });
      assertThatThrownBy(() -> source.dump(impatient, file)).hasMessageContaining("given up");
    }
    assertThat(file).hasBinaryContent(old);
    assertThat(file.getParent().toFile().list()).containsExactly("dump");
  }

  @Test
  void outlastsAStoreThatComesAndGoes() throws IOException {
    AtomicInteger scans = new AtomicInteger();
    source.dump(
        source.after(
            "scan",
            (range, page) -> {
              if (scans.incrementAndGet() % 2 == 1) {
                throw new StoreException(StoreException.Kind.UNAVAILABLE, "Away", null);
              }
            }),
        file);
    assertThat(new Fixture().load(file).namespace()).isEqualTo(source.namespace());
  }

  @Test
  void aFullDiskIsNamedAndEndsTheJournal() {
    assertThatThrownBy(() -> source.dump(Path.of("/dev/full")))
        .isInstanceOf(IOException.class)
        .hasMessageStartingWith("Cannot write /dev/full: ");
    assertThat(source.counter(Counter.DUMP_TURNS)).isPositive();
    moveSome(1);
    assertThat(source.rows(JournalEntry.TABLE)).isEmpty();
  }

  @Test
  void isForItsOwnerAloneAndFollowsALink() throws IOException {
    Files.writeString(file, "older");
    Path link = Files.createSymbolicLink(file.resolveSibling("link"), file);
    source.dump(link);
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void streamsIntoAPipe() throws Exception {
    Path pipe = file.resolveSibling("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    FutureTask<Path> reader = new FutureTask<>(() -> Files.write(file, Files.readAllBytes(pipe)));
    new Thread(reader).start();
    source.dump(pipe);
    assertThat(new Fixture().load(reader.get()).namespace()).isEqualTo(source.namespace());
  }

  private Journal openJournal() {
    try (Transaction transaction = source.store.begin()) {
      return Journal.open(transaction, Journal.Signs.read(transaction, Lock.NONE)).orElseThrow();
    }
  }

  /** To either side of wherever a scan may be, and with or without a lock beforehand. */
  private void moveSome(int count) {
    List<Entry> entries = new ArrayList<>(source.rows(Entry.TABLE));
    try (Transaction transaction = writers.begin()) {
      for (int i = 0; i < count; i++) {
        Entry old = entries.remove(random.nextInt(1, entries.size()));
        Entry moved = old.movedTo(Entry.ROOT_ID, Name.of(Long.toHexString(random.nextLong())));
        transaction.read(old.key(), random.nextBoolean() ? Lock.EXCLUSIVE : Lock.NONE);
        transaction.commit(
            List.of(
                new Change.Delete(old.key()),
                new Change.Insert(moved),
                new Change.Put(FileName.of(moved))));
      }
    }
  }
}
