package io.tidefs.internal.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Brings a database to this release's format, through each {@code format-N.sql} in turn. DDL cannot
 * be rolled back, so a step that was cut short is run again, and skips the tables that it has made.
 */
public final class Migrations {
  static final int CURRENT_FORMAT = 1;

  private static final String FORMATS = "store_formats";
  private static final Pattern CREATE_TABLE = Pattern.compile("^CREATE TABLE (\\w+)");
  private static final String TABLE_OPTIONS = " ENGINE=InnoDB";

  private Migrations() {}

  /**
   * Creates or upgrades the tables in the database that the settings name.
   *
   * @throws StoreException having changed nothing, if a newer release has been there
   */
  public static void apply(Settings settings) {
    try (HikariDataSource pool = Connections.pool(settings, 1);
        Connection connection = pool.getConnection()) {
      int found = formatOf(connection);
      refuseNewer(found);
      run(connection, "CREATE TABLE " + FORMATS + " (format INT NOT NULL, PRIMARY KEY (format))");
      for (int format = found + 1; format <= CURRENT_FORMAT; format++) {
        for (String statement : statementsOf(format)) {
          run(connection, statement);
        }
        run(connection, "INSERT INTO " + FORMATS + " (format) VALUES (" + format + ")");
        connection.commit();
      }
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  static void requireCurrent(Connection connection) throws SQLException {
    int found = formatOf(connection);
    refuseNewer(found);
    if (found < CURRENT_FORMAT) {
      throw fatal(
          found == 0
              ? "The store has no TideFS tables; `tidefs up` makes them"
              : "The store is in format "
                  + found
                  + "; `tidefs up` upgrades it to "
                  + CURRENT_FORMAT);
    }
  }

  private static void refuseNewer(int found) {
    if (found > CURRENT_FORMAT) {
      throw fatal(
          "The store is in format "
              + found
              + ", but this release knows only up to "
              + CURRENT_FORMAT
              + "; use a newer TideFS");
    }
  }

  private static int formatOf(Connection connection) throws SQLException {
    if (!exists(connection, FORMATS)) {
      return 0;
    }
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT MAX(format) FROM " + FORMATS)) {
      return result.next() ? result.getInt(1) : 0;
    }
  }

  private static void run(Connection connection, String sql) throws SQLException {
    // Not IF NOT EXISTS: on NDB that can fail for a table that does exist.
    Matcher create = CREATE_TABLE.matcher(sql);
    boolean creates = create.find();
    if (creates && exists(connection, create.group(1))) {
      return;
    }
    if (creates) {
      connection.commit(); // DDL belongs in no transaction.
    }
    try (Statement statement = connection.createStatement()) {
      statement.execute(creates ? sql + TABLE_OPTIONS : sql);
    }
  }

  private static boolean exists(Connection connection, String table) throws SQLException {
    try (PreparedStatement query =
        connection.prepareStatement(
            "SELECT 1 FROM information_schema.TABLES WHERE TABLE_SCHEMA=DATABASE() AND TABLE_NAME=?")) {
      query.setString(1, table);
      try (ResultSet result = query.executeQuery()) {
        return result.next();
      }
    }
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

  private static StoreException fatal(String message) {
    return new StoreException(StoreException.Kind.FATAL, message, null);
  }
}
