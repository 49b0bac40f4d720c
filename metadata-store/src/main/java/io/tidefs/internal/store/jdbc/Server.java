package io.tidefs.internal.store.jdbc;

import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.protocol.settings.StoreEngine;
import io.tidefs.internal.store.StoreException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What sets one kind of database server apart from the others.
 *
 * @param ndb how tables are made in NDB, or null if they are InnoDB's
 * @param endsIdleTransactions whether it has a limit on the silence within a transaction
 */
record Server(@Nullable NdbTables ndb, boolean endsIdleTransactions) {
  private static final String SETTING = Settings.STORE_ENGINE.name();
  private static final Pattern CLUSTER_VERSION = Pattern.compile("-(ndb|cluster|rondb)");

  /** Asks the server what it offers, and settles on an engine. */
  static Server behind(Connection connection, StoreEngine wanted) throws SQLException {
    DatabaseMetaData about = connection.getMetaData();
    boolean mariaDb = about.getDatabaseProductName().equals("MariaDB");
    boolean offersNdb =
        !mariaDb
            && number(
                    connection,
                    "SELECT COUNT(*) FROM information_schema.ENGINES"
                        + " WHERE ENGINE='ndbcluster' AND SUPPORT IN ('YES','DEFAULT')")
                > 0;
    return new Server(
        choosesNdb(wanted, offersNdb, about.getDatabaseProductVersion())
            ? NdbTables.ofVersion(number(connection, "SELECT @@ndb_version"))
            : null,
        mariaDb);
  }

  /** On a server of a cluster, InnoDB tables would be private to it, and not replicated. */
  static boolean choosesNdb(StoreEngine wanted, boolean offered, String version) {
    if (wanted == StoreEngine.INNODB || offered) {
      return wanted != StoreEngine.INNODB;
    }
    if (wanted == StoreEngine.NDB) {
      throw StoreException.fatal(
          SETTING + " is ndb, but the server (" + version + ") does not run that engine");
    }
    if (CLUSTER_VERSION.matcher(version).find()) {
      throw StoreException.fatal(
          "The server (%s) is NDB Cluster's, but was not started with --ndbcluster."
                  .formatted(version)
              + " To keep the store on this one server, set %s=innodb".formatted(SETTING));
    }
    return false;
  }

  boolean usesNdb() {
    return ndb != null;
  }

  /** The statement that makes the table here. */
  String create(TableDefinition table) {
    return ndb != null ? ndb.create(table) : table.sql() + " ENGINE=InnoDB";
  }

  /** No transaction is atomic over two engines, and some engines have no transactions. */
  void requireEngine(String table, @Nullable String found) {
    String expected = usesNdb() ? "ndbcluster" : "InnoDB";
    if (found == null) {
      throw StoreException.unavailable("The server cannot open the table " + table, null);
    }
    if (!found.equalsIgnoreCase(expected)) {
      throw StoreException.fatal(
          "The table %s is in the engine %s, but %s stands for %s here."
                  .formatted(table, found, SETTING, expected)
              + " Change that setting, or dump the store and load it into an empty database");
    }
  }

  private static long number(Connection connection, String query) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      result.next();
      return result.getLong(1);
    }
  }
}
