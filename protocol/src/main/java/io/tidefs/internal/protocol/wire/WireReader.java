package io.tidefs.internal.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Reads what {@link WireWriter} wrote, and trusts no length that it finds there. */
final class WireReader {
  private final byte[] buffer;
  private int position;

  WireReader(byte[] buffer) {
    this.buffer = buffer;
  }

  long number() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (position == buffer.length) {
        throw new WireException("The message ends too early");
      }
      byte next = buffer[position++];
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw new WireException("A number is too long");
  }

  int integer(int min, int max) {
    long value = number();
    if (value < min || value > max) {
      throw new WireException("Found " + value + " where " + min + " to " + max + " belongs");
    }
    return (int) value;
  }

  boolean flag() {
    return integer(0, 1) == 1;
  }

  /** The number of items that follow. Each takes a byte at least, which bounds it. */
  int count() {
    int count = integer(0, Integer.MAX_VALUE);
    if (count > buffer.length - position) {
      throw new WireException("The message ends too early");
    }
    return count;
  }

  byte[] bytes() {
    int length = count();
    position += length;
    return Arrays.copyOfRange(buffer, position - length, position);
  }

  String text() {
    int length = count();
    position += length;
    return new String(buffer, position - length, length, UTF_8);
  }

  void expectEnd() {
    if (position != buffer.length) {
      throw new WireException("The message has " + (buffer.length - position) + " bytes too many");
    }
  }
}
