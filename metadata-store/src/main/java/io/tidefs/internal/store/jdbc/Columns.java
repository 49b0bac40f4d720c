package io.tidefs.internal.store.jdbc;

import static java.util.Objects.requireNonNullElse;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.StoredValues;
import io.tidefs.internal.store.Table;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Moves values into and out of columns, which are all integers or VARBINARY. */
final class Columns implements Table.Values {
  private static final byte[] NONE = {};

  private final ResultSet row;
  private int column;

  /** Reads the result set's current row. */
  Columns(ResultSet row) {
    this.row = row;
  }

  static void bind(PreparedStatement statement, int index, Object value) throws SQLException {
    Object stored = StoredValues.of(value);
    if (stored instanceof Long number) {
      statement.setLong(index, number);
    } else {
      statement.setBytes(index, (byte[]) stored);
    }
  }

  @Override
  public long number() {
    try {
      return row.getLong(++column);
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  @Override
  public byte[] bytes() {
    try {
      return requireNonNullElse(row.getBytes(++column), NONE);
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  @Override
  public Name name() {
    return StoredValues.name(bytes());
  }
}
