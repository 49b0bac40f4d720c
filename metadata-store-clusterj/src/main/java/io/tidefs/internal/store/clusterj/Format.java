package io.tidefs.internal.store.clusterj;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.jdbc.Migrations;
import java.util.List;

/** A format that the store has reached. The row is all key. */
record Format(int number) implements Row, Key<Format> {
  private static final Table<Format> TABLE =
      new Table<>(
          Migrations.FORMATS, Format.class, List.of("format"), 1, in -> new Format(in.integer()));

  /** Or 0, if there is none. */
  static int highestIn(Transaction transaction) {
    return Range.of(TABLE).readAll(transaction).stream().mapToInt(Format::number).max().orElse(0);
  }

  @Override
  public Table<Format> table() {
    return TABLE;
  }

  @Override
  public Key<Format> key() {
    return this;
  }

  @Override
  public List<Object> values() {
    return List.of(number);
  }
}
