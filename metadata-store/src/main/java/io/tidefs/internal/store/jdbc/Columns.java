package io.tidefs.internal.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Table;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Moves values into and out of columns, which are all integers or VARBINARY. */
final class Columns implements Table.Values {
  private final ResultSet row;
  private int column;

  /** Reads the result set's current row. */
  Columns(ResultSet row) {
    this.row = row;
  }

  static void bind(PreparedStatement statement, int index, Object value) throws SQLException {
    if (value instanceof Number number) {
      statement.setLong(index, number.longValue());
    } else if (value instanceof Boolean flag) {
      statement.setLong(index, flag ? 1 : 0);
    } else if (value instanceof Name name) {
      statement.setBytes(index, flipSigns(name.toBytes()));
    } else if (value instanceof String text) {
      statement.setBytes(index, text.getBytes(UTF_8));
    } else {
      statement.setBytes(index, (byte[]) value);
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
      return row.getBytes(++column);
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  @Override
  public Name name() {
    return Name.wrap(flipSigns(bytes()));
  }

  /** Makes SQL's unsigned order of stored names the signed order in which HDFS lists them. */
  private static byte[] flipSigns(byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] ^= Byte.MIN_VALUE;
    }
    return bytes;
  }
}
