package io.tidefs.internal.store.jdbc;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code CREATE TABLE} of a format's script, which names no engine. */
record TableDefinition(String name, String sql) {
  private static final Pattern CREATE = Pattern.compile("CREATE TABLE (\\w+)");
  private static final Pattern KEY = Pattern.compile("PRIMARY KEY \\(([^)]+)\\)");
  private static final Pattern COLUMN =
      Pattern.compile("(\\w+) (?:[A-Z]*INT|VARBINARY\\((\\d+)\\)) NOT NULL");

  /** A column, with the most bytes that a value can have. */
  record Column(String name, int bytes) {}

  /** Empty for any other kind of statement. */
  static Optional<TableDefinition> in(String statement) {
    Matcher create = CREATE.matcher(statement);
    return create.lookingAt()
        ? Optional.of(new TableDefinition(create.group(1), statement))
        : Optional.empty();
  }

  List<String> key() {
    return List.of(KEY.matcher(sql).results().findFirst().orElseThrow().group(1).split(", *", -1));
  }

  List<Column> columns() {
    return COLUMN
        .matcher(sql)
        .results()
        .map(
            column ->
                new Column(
                    column.group(1),
                    column.group(2) == null ? Long.BYTES : Integer.parseInt(column.group(2))))
        .toList();
  }

  /** Gives a VARBINARY column another type, with any constraint. */
  TableDefinition with(Column column, String type) {
    return new TableDefinition(
        name,
        sql.replaceFirst(
            "\\b" + column.name() + " VARBINARY\\(\\d+\\) NOT NULL", column.name() + " " + type));
  }
}
