package io.tidefs.internal.cli.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.row.Counts;
import io.tidefs.internal.store.row.LogPage;
import io.tidefs.internal.store.row.RunningInstance;
import io.tidefs.internal.store.telemetry.Report;
import io.tidefs.internal.store.telemetry.StoredLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TailsTest {
  private final MetadataStore store = new MemoryStore();
  private final List<String> notices = new ArrayList<>();
  private long reports;

  @TempDir Path directory;

  @Test
  void aFileIsFollowedThroughBothWaysOfRolling() throws IOException {
    Path log = directory.resolve("a.log");
    Path rolled = directory.resolve("a.log.1");
    Tail tail = new FileTail(log);
    assertThat(poll(tail)).isEmpty();

    Files.writeString(rolled, "old\n");
    Files.writeString(log, "one\ntw");
    assertThat(poll(tail)).containsExactly("old", "one");

    Files.writeString(log, "o\n", APPEND);
    Files.move(log, rolled, StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(log, "three, which is longer than all before\n", CREATE);
    assertThat(poll(tail)).containsExactly("two", "three, which is longer than all before");

    Files.writeString(log, "four\n", APPEND);
    Files.copy(log, rolled, StandardCopyOption.REPLACE_EXISTING);
    Files.setLastModifiedTime(rolled, FileTime.fromMillis(1));
    assertThat(poll(tail)).containsExactly("four");
    Files.writeString(log, "five\n");
    assertThat(poll(tail)).containsExactly("five");
    assertThat(poll(tail)).isEmpty();
  }

  @Test
  void aStoredLineMaySpanPages() throws IOException {
    Tail tail = new StoreTail(store, StoredLog.AUDIT, notices::add);
    assertThat(poll(tail)).isEmpty();
    String wide = "é".repeat(LogPage.MAX_BYTES);
    append("ab\n" + wide + "\n");
    append("c\n");

    assertThat(poll(tail)).containsExactly("ab", wide, "c");
    assertThat(poll(tail)).isEmpty();
    assertThat(notices).isEmpty();
  }

  @Test
  void aReaderThatFallsBehindIsToldAndGetsNoHalfLine() throws IOException {
    Tail tail = new StoreTail(store, StoredLog.AUDIT, notices::add);
    append("first\n");
    poll(tail);
    append("x".repeat(LogPage.MAX_BYTES) + "allowed=true\nlast\n");
    StoredLog.AUDIT.trim(store, 10);

    assertThat(poll(tail)).containsExactly("last");
    assertThat(notices)
        .containsExactly("28000 bytes of the log were dropped before they were read");
  }

  @Test
  void theLastLinesAreFoundWithoutReadingAll() throws IOException {
    append(IntStream.range(0, 200_000).mapToObj(i -> i + "\n").collect(Collectors.joining()));
    Tail tail = new StoreTail(store, StoredLog.AUDIT, notices::add);
    tail.needOnlyLast(20_000);

    List<String> lines = poll(tail);
    assertThat(lines).hasSizeBetween(20_000, 50_000).endsWith("199999");
    assertThat(lines.get(0)).isEqualTo(Integer.toString(200_000 - lines.size()));
    assertThat(notices).isEmpty();
  }

  private void append(String text) {
    new Report(
            new RunningInstance(1, 0, ++reports, 0),
            Counts.NONE,
            Map.of(StoredLog.AUDIT, Bytes.copyOf(text.getBytes(UTF_8))))
        .file(store);
  }

  private static List<String> poll(Tail tail) throws IOException {
    List<String> lines = new ArrayList<>();
    tail.poll(lines::add);
    return lines;
  }
}
