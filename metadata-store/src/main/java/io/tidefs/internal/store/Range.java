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
 * @param settled see {@link #onceSettled}
 */
public record Range<R extends Row>(
    Table<R> table,
    @Nullable Object partition,
    @Nullable Key<?> after,
    int limit,
    boolean settled) {
  private static final int PAGE_ROWS = 1000;

  public static <R extends Row> Range<R> of(Table<R> table) {
    return new Range<>(table, null, null, PAGE_ROWS, false);
  }

  public static <R extends Row> Range<R> of(Table<R> table, Object partition) {
    return new Range<>(table, partition, null, PAGE_ROWS, false);
  }

  public Range<R> after(@Nullable Key<?> key) {
    return new Range<>(table, partition, key, limit, settled);
  }

  public Range<R> limit(int rows) {
    return new Range<>(table, partition, after, rows, settled);
  }

  /**
   * For a reader that has locked a row to keep writers out of the range. The last writer's commit
   * can free that row before its other rows show, and this scan waits for them. On NDB it does so
   * by locking what it reads, so it can end in a conflict.
   */
  public Range<R> onceSettled() {
    return new Range<>(table, partition, after, limit, true);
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
