package io.tidefs.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One page of a table, in key order.
 *
 * @param partition the value of the first key column, or null for the whole table
 * @param after the last key of the page before, or null for the first page
 */
public record Range<R extends Row>(
    Table<R> table, @Nullable Object partition, @Nullable Key<?> after, int limit) {
  private static final int PAGE_ROWS = 1000;

  public static <R extends Row> Range<R> of(Table<R> table) {
    return new Range<>(table, null, null, PAGE_ROWS);
  }

  public static <R extends Row> Range<R> of(Table<R> table, Object partition) {
    return new Range<>(table, partition, null, PAGE_ROWS);
  }

  public Range<R> after(@Nullable Key<?> key) {
    return new Range<>(table, partition, key, limit);
  }

  public Range<R> limit(int rows) {
    return new Range<>(table, partition, after, rows);
  }

  /** Hands over this page and each one that follows it. */
  public void forEachPage(Transaction transaction, Consumer<List<R>> action) {
    Range<R> range = this;
    while (true) {
      List<R> page = transaction.scan(range);
      action.accept(page);
      if (page.size() < limit) {
        return;
      }
      range = after(page.get(limit - 1).key());
    }
  }

  /** Reads to the end. Only for ranges that are known to be small. */
  public List<R> readAll(Transaction transaction) {
    List<R> rows = new ArrayList<>();
    forEachPage(transaction, rows::addAll);
    return rows;
  }
}
