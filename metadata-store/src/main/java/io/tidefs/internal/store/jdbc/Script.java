package io.tidefs.internal.store.jdbc;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Runs;
import io.tidefs.internal.store.Table;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Statements that go to the server in one round trip. The server stops at the first that fails. */
final class Script {
  // Longer lists of keys cost the optimizer more than another statement does.
  private static final int ROWS_PER_STATEMENT = 256;

  private final Server server;
  private final StringBuilder sql = new StringBuilder();
  private final List<Object> parameters = new ArrayList<>();
  private final List<Table<?>> selected = new ArrayList<>();

  Script(Server server) {
    this.server = server;
  }

  /** The table behind each result set, in order. */
  List<Table<?>> selected() {
    return selected;
  }

  void select(Table<?> table, List<Key<?>> keys, Lock lock) {
    inChunks(
        keys,
        chunk -> {
          selectFrom(table);
          whereKeys(table, chunk);
          sql.append(
              switch (lock) {
                case NONE -> "";
                case SHARED -> " LOCK IN SHARE MODE";
                case EXCLUSIVE -> " FOR UPDATE";
              });
        });
  }

  void scan(Range<?> range) {
    Table<?> table = range.table();
    selectFrom(table);
    String keyword = " WHERE ";
    int firstFree = 0;
    if (range.partition() != null) {
      sql.append(keyword).append(table.columns().get(0)).append("=?");
      parameters.add(range.partition());
      keyword = " AND ";
      firstFree = 1;
    }
    if (range.after() != null) {
      sql.append(keyword);
      beyond(range.after(), firstFree);
    }
    sql.append(" ORDER BY ")
        .append(String.join(",", table.columns().subList(0, table.keyColumns())));
    sql.append(" LIMIT ").append(range.limit());
    if (locks(range)) {
      sql.append(" LOCK IN SHARE MODE");
    }
  }

  /** InnoDB frees no row of a commit before all of them show, so there is nothing to wait for. */
  boolean locks(Range<?> range) {
    return range.settled() && server.usesNdb();
  }

  void insert(Table<?> table, List<Row> rows) {
    inChunks(rows, chunk -> add("INSERT", table, chunk));
  }

  void put(Table<?> table, List<Row> rows) {
    if (server.usesNdb()) {
      // NDB writes these blindly and in one batch. For an upsert it would first read each row.
      inChunks(rows, chunk -> add("REPLACE", table, chunk));
      return;
    }
    List<String> others = table.columns().subList(table.keyColumns(), table.columns().size());
    String assignments =
        others.stream()
            .map(column -> column + "=VALUES(" + column + ")")
            .collect(Collectors.joining(","));
    inChunks(
        rows,
        chunk -> {
          add("INSERT", table, chunk);
          sql.append(" ON DUPLICATE KEY UPDATE ").append(assignments);
        });
  }

  void delete(Table<?> table, List<Key<?>> keys) {
    inChunks(
        keys,
        chunk -> {
          begin("DELETE FROM ").append(table.name());
          whereKeys(table, chunk);
        });
  }

  void commit() {
    begin("COMMIT");
  }

  void rollback() {
    begin("ROLLBACK");
  }

  /**
   * MySQL can end an idle connection but not an idle transaction. To spare the pool's connections,
   * the limit is in force only while there are locks to lose. It goes after all selections.
   */
  void endIfSilent(boolean inForce) {
    begin("SET SESSION wait_timeout=").append(inForce ? "3" : "DEFAULT");
  }

  PreparedStatement prepare(Connection connection) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql.toString());
    for (int i = 0; i < parameters.size(); i++) {
      Columns.bind(statement, i + 1, parameters.get(i));
    }
    return statement;
  }

  private StringBuilder begin(String statement) {
    return sql.append(sql.isEmpty() ? "" : ";").append(statement);
  }

  private void selectFrom(Table<?> table) {
    begin("SELECT ").append(String.join(",", table.columns()));
    sql.append(" FROM ").append(table.name()).append(" FORCE INDEX (PRIMARY)");
    selected.add(table);
  }

  private void add(String verb, Table<?> table, List<Row> rows) {
    begin(verb).append(" INTO ").append(table.name());
    sql.append(" (").append(String.join(",", table.columns())).append(") VALUES ");
    repeat(placeholders(table.columns().size()), rows.size());
    rows.forEach(row -> parameters.addAll(row.values()));
  }

  /** As a list, which the server searches. It would try a chain of ORs term by term on each row. */
  private void whereKeys(Table<?> table, List<Key<?>> keys) {
    sql.append(" WHERE ");
    List<String> columns = table.columns().subList(0, table.keyColumns());
    if (keys.size() == 1) {
      // For a list of one pair, MariaDB's DELETE would scan the table.
      sql.append(String.join("=? AND ", columns)).append("=?");
    } else if (columns.size() == 1) {
      sql.append(columns.get(0)).append(" IN ").append(placeholders(keys.size()));
    } else {
      sql.append('(').append(String.join(",", columns)).append(") IN (");
      repeat(placeholders(columns.size()), keys.size());
      sql.append(')');
    }
    keys.forEach(key -> parameters.addAll(key.values()));
  }

  /** Keys that sort after this one, judged from the given column on. */
  private void beyond(Key<?> key, int column) {
    String name = key.table().columns().get(column);
    Object value = key.values().get(column);
    sql.append('(').append(name).append(">?");
    parameters.add(value);
    if (column + 1 < key.table().keyColumns()) {
      sql.append(" OR ").append(name).append("=? AND ");
      parameters.add(value);
      beyond(key, column + 1);
    }
    sql.append(')');
  }

  private static String placeholders(int count) {
    return "(?" + ",?".repeat(count - 1) + ")";
  }

  private void repeat(String item, int count) {
    for (int i = 0; i < count; i++) {
      sql.append(i == 0 ? "" : ",").append(item);
    }
  }

  private static <T> void inChunks(List<T> items, Consumer<List<T>> statement) {
    Runs.ofAtMost(ROWS_PER_STATEMENT, items).forEach(statement);
  }
}
