package io.tidefs.internal.protocol.wire;

import java.util.Arrays;

/** Appends numbers and byte strings to a growing array. */
final class WireWriter {
  private static final int MAX_NUMBER_BYTES = 10;

  private byte[] buffer = new byte[256];
  private int length;

  /** Writes a zigzag varint, so that numbers near zero are short whatever their sign. */
  void number(long value) {
    reserve(MAX_NUMBER_BYTES);
    long rest = (value << 1) ^ (value >> 63);
    while ((rest & ~0x7fL) != 0) {
      buffer[length++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    buffer[length++] = (byte) rest;
  }

  void flag(boolean value) {
    number(value ? 1 : 0);
  }

  void bytes(byte[] value) {
    number(value.length);
    reserve(value.length);
    System.arraycopy(value, 0, buffer, length, value.length);
    length += value.length;
  }

  byte[] toBytes() {
    return Arrays.copyOf(buffer, length);
  }

  private void reserve(int more) {
    if (more > buffer.length - length) {
      buffer = Arrays.copyOf(buffer, Math.max(buffer.length * 2, length + more));
    }
  }
}
