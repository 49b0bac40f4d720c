package io.tidefs.internal.store;

import io.tidefs.internal.protocol.Name;
import java.util.Comparator;
import java.util.List;

/** The whole primary key of a row. */
public interface Key<R extends Row> {
  /** By table name, and then as the table is sorted. */
  Comparator<Key<?>> ORDER = Key::compare;

  Table<R> table();

  /** The values of the table's key columns. */
  List<Object> values();

  private static int compare(Key<?> left, Key<?> right) {
    int order = left.table().name().compareTo(right.table().name());
    if (order != 0) {
      return order;
    }
    List<Object> mine = left.values();
    List<Object> theirs = right.values();
    for (int i = 0; order == 0 && i < mine.size(); i++) {
      order = compareValues(mine.get(i), theirs.get(i));
    }
    return order;
  }

  private static int compareValues(Object left, Object right) {
    if (left instanceof Number number) {
      return Long.compare(number.longValue(), ((Number) right).longValue());
    }
    return left instanceof Name name
        ? name.compareTo((Name) right)
        : ((String) left).compareTo((String) right);
  }
}
