package io.tidefs.internal.backup.dump;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tidefs.internal.protocol.wire.WireException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** Reads what {@link FrameWriter} wrote, and hands on no byte that it has not checked. */
final class FrameReader {
  /** Its message is the rest of a sentence that begins with the file's name. */
  static final class Unfit extends IOException {
    private static final long serialVersionUID = 1;

    Unfit(String predicate) {
      super(predicate);
    }
  }

  private final CRC32C checksum = new CRC32C();
  private final DataInputStream in;
  private long position;

  FrameReader(InputStream source) throws IOException {
    in = new DataInputStream(new CheckedInputStream(new BufferedInputStream(source), checksum));
    if (!Frame.MAGIC.startsWith(new String(in.readNBytes(Frame.MAGIC.length()), US_ASCII))) {
      throw new Unfit("is not a TideFS dump");
    }
    int version = readInt();
    if (version != Frame.VERSION) {
      throw new Unfit(
          "is a dump of version %s, and this release reads only version %s. Use a newer TideFS"
              .formatted(Integer.toUnsignedString(version), Frame.VERSION));
    }
    position = (long) Frame.MAGIC.length() + Integer.BYTES;
  }

  /** How many bytes have been found good. */
  long position() {
    return position;
  }

  Frame next() throws IOException {
    int length = readInt();
    if (length < 0 || length > Frame.MAX_BYTES) {
      throw damaged("a frame's length is impossible");
    }
    byte[] compressed = in.readNBytes(length);
    int expected = (int) checksum.getValue();
    if (readInt() != expected) {
      throw damaged("a checksum is wrong");
    }
    try (InputStream plain = new InflaterInputStream(new ByteArrayInputStream(compressed))) {
      Frame frame = Frame.CODEC.decode(plain.readNBytes(Frame.MAX_BYTES));
      position += length + 2L * Integer.BYTES;
      return frame;
    } catch (ZipException | EOFException | WireException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
  }

  void expectEnd() throws IOException {
    if (in.read() >= 0) {
      throw damaged("it goes on after its end");
    }
  }

  Unfit damaged(String how) {
    return new Unfit("is damaged near byte " + position + ": " + how);
  }

  private int readInt() throws IOException {
    try {
      return in.readInt();
    } catch (EOFException e) {
      throw new Unfit("is cut off: it ends before the dump does");
    }
  }
}
