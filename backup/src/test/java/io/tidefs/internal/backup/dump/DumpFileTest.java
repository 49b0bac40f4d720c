package io.tidefs.internal.backup.dump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.backup.Fixture;
import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.store.journal.Cells;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.XAttrRow;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpFileTest {
  private final Fixture target = new Fixture();
  private final List<String> untouched = target.everything();
  private Path file;
  private byte[] whole;

  @BeforeEach
  void dump(@TempDir Path directory) throws IOException {
    file = directory.resolve("dump");
    new Fixture().withFiles(5).dump(file);
    whole = Files.readAllBytes(file);
  }

  @Test
  void refusesADumpThatIsCutOffAnywhere() throws IOException {
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), "is cut off");
    }
  }

  @Test
  void refusesADumpWithAnyByteChanged() throws IOException {
    for (int index = 0; index < whole.length; index++) {
      byte[] damaged = whole.clone();
      damaged[index] ^= (byte) (1 << index % 8);
      assertRefused(damaged, "Nothing was changed");
    }
  }

  @Test
  void saysWhatElseIsWrong() throws IOException {
    assertRefused(Arrays.copyOf(whole, whole.length + 1), "goes on after its end");
    assertRefused(new byte[100], "is not a TideFS dump");
    whole[Frame.MAGIC.length() + 3]++;
    assertRefused(whole, "version 2");

    assertRefused(written(new Frame.Schema("later", 1, List.of("id")), 1L), "the table later");
    assertRefused(written(new Frame.Schema("entries", 1, List.of("id")), 1L), "the table entries");
    assertRefused(written(Frame.Schema.of(Entry.TABLE), "text"), "does not fit the table entries");
  }

  @Test
  void carriesTheWidestRowsEvenIfTheyDoNotCompress() throws IOException {
    Fixture source = new Fixture();
    byte[] value = new byte[16_383];
    for (int ordinal = 0; ordinal < 200; ordinal++) {
      new Random(ordinal).nextBytes(value);
      XAttrName name = new XAttrName(XAttrName.Namespace.USER, "a");
      source.put(new XAttrRow(1, ordinal, new NamedValue(name, Bytes.copyOf(value))));
    }
    source.dump(file);
    assertThat(target.load(file).namespace()).isEqualTo(source.namespace());
  }

  @Test
  void valuesAndFramesAreLaidOutAsDocumented() {
    HexFormat hex = HexFormat.ofDelimiter(" ");
    assertThat(hex.formatHex(Cells.pack(List.of(-1L, 64, true, "t", Name.of("n"), new byte[] {9}))))
        .isEqualTo("0c 02 01 04 80 01 06 02 08 02 74 0a 02 6e 0c 02 09");
    assertThat(
            List.of(
                new Frame.Header(List.of(new Frame.Schema("t", 1, List.of("c")))),
                new Frame.Batch(Frame.Action.DELETE, "t", List.of(Bytes.copyOf(new byte[] {9}))),
                new Frame.End(1, 2)))
        .map(frame -> hex.formatHex(Frame.CODEC.encode(frame)))
        .containsExactly("02 02 02 74 02 02 02 63", "04 04 02 74 02 02 09", "06 02 04");
  }

  private byte[] written(Frame.Schema schema, Object value) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        FrameWriter frames = new FrameWriter(out, List.of(schema))) {
      frames.add(Frame.Action.INSERT, schema.table(), Cells.pack(List.of(value)));
      frames.finish(0);
    }
    return Files.readAllBytes(file);
  }

  private void assertRefused(byte[] content, String reason) throws IOException {
    Files.write(file, content);
    assertThatThrownBy(() -> target.load(file))
        .isInstanceOf(IOException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(reason);
    assertThat(target.everything()).isEqualTo(untouched);
  }
}
