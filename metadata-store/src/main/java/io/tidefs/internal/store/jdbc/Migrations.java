package io.tidefs.internal.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.protocol.settings.StoreEngine;
import io.tidefs.internal.store.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings a database to this release's format, through each {@code format-N.sql} in turn. DDL cannot
 * be rolled back, so a step that was cut short is run again, and skips the tables that it has made.
 */
public final class Migrations {
  static final int CURRENT_FORMAT = 1;

  /** Has a row for each format that the store has reached, in its one column {@code format}. */
  public static final String FORMATS = "store_formats";

  private Migrations() {}

  /**
   * Creates or upgrades the tables in the database that the settings name.
   *
   * @throws StoreException having changed nothing, if a newer release has been there or the tables
   *     are in another engine than the settings ask for
   */
  public static void apply(Settings settings) {
    StoreEngine engine = settings.get(Settings.STORE_ENGINE);
    try (HikariDataSource pool = Connections.pool(settings, 1);
        Connection connection = pool.getConnection()) {
      Server server = Server.behind(connection, engine);
      Set<String> tables = tablesIn(connection, server);
      int found = formatOf(connection, tables);
      refuseNewer(found);
      for (int format = found + 1; format <= CURRENT_FORMAT; format++) {
        for (String statement : statementsOf(format)) {
          Optional<TableDefinition> table = TableDefinition.in(statement);
          // Not IF NOT EXISTS: on NDB that can fail for a table that does exist.
          if (table.isEmpty() || !tables.contains(table.get().name())) {
            run(connection, table.map(server::create).orElse(statement));
          }
        }
        run(connection, "INSERT INTO " + FORMATS + " (format) VALUES (" + format + ")");
      }
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  static void requireCurrent(Connection connection, Server server) throws SQLException {
    requireCurrent(formatOf(connection, tablesIn(connection, server)));
  }

  /** Refuses a store whose highest format, or 0 for none, is not this release's. */
  public static void requireCurrent(int found) {
    refuseNewer(found);
    if (found < CURRENT_FORMAT) {
      throw StoreException.fatal(
          found == 0
              ? "The store has no TideFS tables; `tidefs up` makes them"
              : "The store is in format "
                  + found
                  + "; `tidefs up` upgrades it to "
                  + CURRENT_FORMAT);
    }
  }

  /** The tables of every format so far. */
  static List<TableDefinition> definitions() {
    return IntStream.rangeClosed(1, CURRENT_FORMAT)
        .boxed()
        .flatMap(format -> statementsOf(format).stream())
        .flatMap(statement -> TableDefinition.in(statement).stream())
        .toList();
  }

  private static void refuseNewer(int found) {
    if (found > CURRENT_FORMAT) {
      throw StoreException.fatal(
          "The store is in format "
              + found
              + ", but this release knows only up to "
              + CURRENT_FORMAT
              + "; use a newer TideFS");
    }
  }

  private static int formatOf(Connection connection, Set<String> tables) throws SQLException {
    if (!tables.contains(FORMATS)) {
      return 0;
    }
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT MAX(format) FROM " + FORMATS)) {
      return result.next() ? result.getInt(1) : 0;
    }
  }

  private static void run(Connection connection, String sql) throws SQLException {
    connection.commit(); // DDL belongs in no transaction.
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
    connection.commit();
  }

  /** Those of TideFS's tables that exist, each of which has to be in the server's engine. */
  private static Set<String> tablesIn(Connection connection, Server server) throws SQLException {
    List<String> ours = definitions().stream().map(TableDefinition::name).toList();
    Set<String> found = new HashSet<>();
    try (Statement statement = connection.createStatement();
        ResultSet tables =
            statement.executeQuery(
                "SELECT TABLE_NAME, ENGINE FROM information_schema.TABLES"
                    + " WHERE TABLE_SCHEMA=DATABASE()")) {
      while (tables.next()) {
        String name = tables.getString(1);
        if (ours.contains(name)) {
          server.requireEngine(name, tables.getString(2));
          found.add(name);
        }
      }
    }
    return found;
  }

  private static List<String> statementsOf(int format) {
    String name = "format-" + format + ".sql";
    try (InputStream in = requireNonNull(Migrations.class.getResourceAsStream(name), name)) {
      String script = new String(in.readAllBytes(), UTF_8).replaceAll("--.*", "");
      return Stream.of(script.split(";", -1))
          .map(String::strip)
          .filter(sql -> !sql.isEmpty())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
