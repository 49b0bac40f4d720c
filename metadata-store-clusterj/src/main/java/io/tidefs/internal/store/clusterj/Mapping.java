package io.tidefs.internal.store.clusterj;

import static java.util.Objects.requireNonNullElse;

import com.mysql.clusterj.ClusterJUserException;
import com.mysql.clusterj.ColumnMetadata;
import com.mysql.clusterj.ColumnType;
import com.mysql.clusterj.DynamicObject;
import com.mysql.clusterj.Session;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.StoredValues;
import io.tidefs.internal.store.Table;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves one table's rows into and out of ClusterJ's objects.
 *
 * @param columns in the order of the table's values
 */
record Mapping<R extends Row>(
    Table<R> table, Class<? extends DynamicObject> type, List<ColumnMetadata> columns) {
  private static final byte[] NONE = {};

  static <R extends Row> Mapping<R> of(Table<R> table, Session session, ApiNode.Address address) {
    Class<? extends DynamicObject> type = StoredRow.classFor(table.name());
    DynamicObject sample;
    try {
      sample = session.newInstance(type);
    } catch (ClusterJUserException e) {
      // ClusterJ says the same of a table that is missing and of a cluster that does not answer.
      throw StoreException.unavailable(
          "Cannot find the NDB table " + table.name() + " in " + address, e);
    }
    ColumnMetadata[] stored = sample.columnMetadata();
    session.release(sample);
    return new Mapping<>(
        table, type, table.columns().stream().map(name -> named(name, stored, table)).toList());
  }

  private static ColumnMetadata named(String name, ColumnMetadata[] stored, Table<?> table) {
    return Stream.of(stored)
        .filter(column -> column.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> StoreException.fatal("The table " + table.name() + " has no column " + name));
  }

  /** A key that does not fit its columns can be asked for, and is never found. */
  boolean fits(List<Object> values) {
    return IntStream.range(0, values.size()).allMatch(i -> fitted(i, values.get(i)) != null);
  }

  /** Sets the first columns: those of a key, or all. */
  void fill(DynamicObject object, List<Object> values) {
    for (int i = 0; i < values.size(); i++) {
      ColumnMetadata column = columns.get(i);
      Object value = require(i, values.get(i));
      // ClusterJ skips a BLOB that is empty.
      boolean empty = column.columnType() == ColumnType.Blob && ((byte[]) value).length == 0;
      object.set(column.number(), empty ? null : value);
    }
  }

  /** The value as ClusterJ takes it for that column. */
  Object require(int column, Object value) {
    Object fitted = fitted(column, value);
    if (fitted == null) {
      throw StoreException.refused(
          "Data too long for column '" + columns.get(column).name() + "'", null);
    }
    return fitted;
  }

  /** The like for a lower bound. What sorts after a long text also sorts after its beginning. */
  Object bound(int column, Object value) {
    int room = columns.get(column).maximumLength();
    return StoredValues.of(value) instanceof byte[] bytes && bytes.length > room
        ? Arrays.copyOf(bytes, room)
        : require(column, value);
  }

  /** Some key that begins with this value, in the shape that names a partition. */
  Object keyBeginningWith(Object first) {
    Object[] key = new Object[table.keyColumns()];
    key[0] = require(0, first);
    for (int i = 1; i < key.length; i++) {
      key[i] = require(i, columns.get(i).javaType() == byte[].class ? "" : 0);
    }
    return key.length == 1 ? key[0] : key;
  }

  R read(DynamicObject object) {
    Iterator<ColumnMetadata> next = columns.iterator();
    return table
        .reader()
        .apply(
            new Table.Values() {
              @Override
              public long number() {
                return ((Number) object.get(next.next().number())).longValue();
              }

              @Override
              public byte[] bytes() {
                return requireNonNullElse((byte[]) object.get(next.next().number()), NONE);
              }

              @Override
              public Name name() {
                return StoredValues.name(bytes());
              }
            });
  }

  private @Nullable Object fitted(int index, Object value) {
    ColumnMetadata column = columns.get(index);
    Object stored = StoredValues.of(value);
    if (stored instanceof byte[] bytes) {
      return column.columnType() == ColumnType.Blob || bytes.length <= column.maximumLength()
          ? bytes
          : null;
    }
    Long number = (Long) stored;
    Number narrowed =
        switch (column.columnType()) {
          case Tinyint -> Byte.valueOf(number.byteValue());
          case Smallint -> Short.valueOf(number.shortValue());
          case Int -> Integer.valueOf(number.intValue());
          default -> number;
        };
    return narrowed.longValue() == number ? narrowed : null;
  }
}
