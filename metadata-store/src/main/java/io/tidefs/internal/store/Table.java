package io.tidefs.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Name;
import java.util.List;
import java.util.function.Function;

/**
 * Describes a table, so that a back end needs no code for any one of them. A value is a {@code
 * Long}, {@code Integer}, {@code Boolean}, {@code String}, {@link Name} or {@code byte[]}.
 *
 * @param keyColumns how many of the first columns make the primary key
 */
public record Table<R extends Row>(
    String name, Class<R> type, List<String> columns, int keyColumns, Function<Values, R> reader) {
  /** The longest text in any column, in bytes of UTF-8. */
  public static final int MAX_TEXT_BYTES = 255;

  /** One stored row's values, to be taken in column order. */
  public interface Values {
    long number();

    byte[] bytes();

    Name name();

    default int integer() {
      return Math.toIntExact(number());
    }

    default boolean flag() {
      return number() != 0;
    }

    default String text() {
      return new String(bytes(), UTF_8);
    }
  }

  /** Takes the key columns and the others as lists of names with spaces between. */
  public static <R extends Row> Table<R> of(
      String name, Class<R> type, String key, String others, Function<Values, R> reader) {
    return new Table<>(
        name,
        type,
        List.of((key + " " + others).split(" ", -1)),
        key.split(" ", -1).length,
        reader);
  }
}
