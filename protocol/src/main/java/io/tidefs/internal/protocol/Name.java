package io.tidefs.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One component of a path. Names are bytes, and sort as HDFS lists them: by signed byte. */
public final class Name implements Comparable<Name> {
  /** The longest name that can be stored. A longer one can be asked about, and is never found. */
  public static final int MAX_BYTES = 255;

  /** The root's name, which sorts before every other. */
  public static final Name EMPTY = new Name(new byte[0]);

  private final byte[] bytes;

  private Name(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Name of(String text) {
    return new Name(text.getBytes(UTF_8));
  }

  /** Takes the array over: the caller must not change it afterwards. */
  public static Name wrap(byte[] bytes) {
    return new Name(bytes);
  }

  public byte[] toBytes() {
    return bytes.clone();
  }

  public int length() {
    return bytes.length;
  }

  /** Continues a 64-bit FNV-1a hash over a slash and this name. */
  long hashAfter(long prefixHash) {
    long prime = 0x100000001b3L;
    long hash = (prefixHash ^ '/') * prime;
    for (byte b : bytes) {
      hash = (hash ^ (b & 0xff)) * prime;
    }
    return hash;
  }

  @Override
  public int compareTo(Name other) {
    return Arrays.compare(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name && Arrays.equals(bytes, name.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return new String(bytes, UTF_8);
  }
}
