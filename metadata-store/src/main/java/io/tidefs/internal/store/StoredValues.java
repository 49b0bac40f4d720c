package io.tidefs.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Name;

/** The form of values in columns, which is the same through every back end. */
public final class StoredValues {
  private StoredValues() {}

  /** Turns one of a {@link Table}'s values into a {@code Long} or a {@code byte[]}. */
  public static Object of(Object value) {
    if (value instanceof Number number) {
      return number.longValue();
    } else if (value instanceof Boolean flag) {
      return flag ? 1L : 0L;
    } else if (value instanceof Name name) {
      return flipSigns(name.toBytes());
    }
    return value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value;
  }

  /** Takes the array over. */
  public static Name name(byte[] stored) {
    return Name.wrap(flipSigns(stored));
  }

  /** Makes the store's unsigned order of names the signed order in which HDFS lists them. */
  private static byte[] flipSigns(byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] ^= Byte.MIN_VALUE;
    }
    return bytes;
  }
}
