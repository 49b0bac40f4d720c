package io.tidefs.internal.store.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.protocol.wire.Tag;
import io.tidefs.internal.protocol.wire.WireException;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Packs the values of any row or key, each with its type. Dumps hold this form, so the declarations
 * here are part of their format.
 */
public final class Cells {
  private static final Codec<Packed> CODEC = new Codec<>(Packed.class);

  private record Packed(List<Cell> cells) {}

  private sealed interface Cell {
    Object value();
  }

  @Tag(1)
  private record OfLong(long number) implements Cell {
    @Override
    public Object value() {
      return number;
    }
  }

  @Tag(2)
  private record OfInteger(Integer value) implements Cell {}

  @Tag(3)
  private record OfFlag(Boolean value) implements Cell {}

  @Tag(4)
  private record OfText(String value) implements Cell {}

  @Tag(5)
  private record OfName(Name value) implements Cell {}

  @Tag(6)
  private record OfBytes(Bytes value) implements Cell {}

  private record AnyKey<R extends Row>(Table<R> table, List<Object> values) implements Key<R> {}

  private Cells() {}

  public static byte[] pack(List<Object> values) {
    List<Cell> cells = new ArrayList<>(values.size());
    values.forEach(value -> cells.add(cellOf(value)));
    return CODEC.encode(new Packed(cells));
  }

  /** Throws a {@link RuntimeException} if the bytes are no row of that table. */
  public static <R extends Row> R row(Table<R> table, byte[] packed) {
    Iterator<Object> values = unpack(packed, table.columns().size()).iterator();
    return table
        .reader()
        .apply(
            new Table.Values() {
              @Override
              public long number() {
                Object value = values.next();
                if (value instanceof Boolean flag) {
                  return flag ? 1 : 0;
                }
                return ((Number) value).longValue();
              }

              @Override
              public byte[] bytes() {
                Object value = values.next();
                return value instanceof String text
                    ? text.getBytes(UTF_8)
                    : ((Bytes) value).toArray();
              }

              @Override
              public Name name() {
                return (Name) values.next();
              }
            });
  }

  /** A key to delete a row by. It does not equal the row's own. */
  public static <R extends Row> Key<R> key(Table<R> table, byte[] packed) {
    return new AnyKey<>(table, unpack(packed, table.keyColumns()));
  }

  private static List<Object> unpack(byte[] packed, int count) {
    List<Cell> cells = CODEC.decode(packed).cells();
    if (cells.size() != count) {
      throw new WireException("Found " + cells.size() + " values where " + count + " belong");
    }
    List<Object> values = new ArrayList<>(count);
    cells.forEach(cell -> values.add(cell.value()));
    return values;
  }

  private static Cell cellOf(Object value) {
    if (value instanceof Long number) {
      return new OfLong(number);
    } else if (value instanceof Integer number) {
      return new OfInteger(number);
    } else if (value instanceof Boolean flag) {
      return new OfFlag(flag);
    } else if (value instanceof String text) {
      return new OfText(text);
    } else if (value instanceof Name name) {
      return new OfName(name);
    }
    return new OfBytes(Bytes.copyOf((byte[]) value));
  }
}
