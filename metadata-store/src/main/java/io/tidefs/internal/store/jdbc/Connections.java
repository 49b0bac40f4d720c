package io.tidefs.internal.store.jdbc;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.StoreException;
import java.sql.SQLException;

/** Opens pools whose connections are all set up alike. */
final class Connections {
  private static final String SCHEME = "jdbc:mariadb:";
  private static final int CONNECT_MILLIS = 5_000;
  private static final int SILENCE_MILLIS = 15_000;

  // Safe updates make the optimizer use the key even in a tiny table, where a scan would look
  // cheaper and then wait for other transactions' rows. The last three take a frozen instance's
  // locks away: within a statement, within its result, and between statements. Only MariaDB reads
  // the last; for MySQL, see Script.endIfSilent.
  private static final String SESSION =
      "SET SESSION sql_mode='STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION',"
          + " innodb_lock_wait_timeout=2, sql_safe_updates=1,"
          + " net_read_timeout=3, net_write_timeout=3 /*M! , idle_transaction_timeout=3 */";

  private Connections() {}

  static void loadDriver() {
    try {
      // This reads the driver's options and finds its codecs. It connects to nothing.
      org.mariadb.jdbc.Configuration.parse(SCHEME + "//localhost/");
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  static HikariDataSource pool(Settings settings, int size) {
    HikariConfig config = new HikariConfig();
    config.setPoolName("tidefs-store");
    config.setDriverClassName(org.mariadb.jdbc.Driver.class.getName());
    config.setJdbcUrl(url(settings));
    String user = settings.get(Settings.STORE_USER);
    if (!user.isEmpty()) {
      config.setUsername(user);
    }
    String password = settings.get(Settings.STORE_PASSWORD);
    if (!password.isEmpty()) {
      config.setPassword(password);
    }
    config.setMaximumPoolSize(size);
    config.setMinimumIdle(1);
    config.setConnectionTimeout(CONNECT_MILLIS);
    config.setAutoCommit(false);
    // InnoDB's default level has gap locks, which would hide races that NDB has.
    config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
    config.setConnectionInitSql(SESSION);
    config.addDataSourceProperty("allowMultiQueries", "true");
    config.addDataSourceProperty("allowLocalInfile", "false");
    // Without TLS, MySQL 8's default authentication encrypts the password with the server's key.
    // The URL can name that key instead, or ask for TLS: its options win over these.
    config.addDataSourceProperty("allowPublicKeyRetrieval", "true");
    config.addDataSourceProperty("connectTimeout", Integer.toString(CONNECT_MILLIS));
    config.addDataSourceProperty("socketTimeout", Integer.toString(SILENCE_MILLIS));
    try {
      return new HikariDataSource(config);
    } catch (HikariPool.PoolInitializationException e) {
      throw e.getCause() instanceof SQLException cause
          ? SqlErrors.classify(cause)
          : new StoreException(StoreException.Kind.FATAL, "Cannot open the store: " + e, e);
    }
  }

  static String database(Settings settings) {
    String database;
    try {
      database = org.mariadb.jdbc.Configuration.parse(url(settings)).database();
    } catch (SQLException e) {
      // The driver's message quotes the URL, which can hold a password.
      throw StoreException.fatal(Settings.STORE_URL.name() + " is malformed");
    }
    if (database == null) {
      throw StoreException.fatal(Settings.STORE_URL.name() + " names no database");
    }
    return database;
  }

  private static String url(Settings settings) {
    // One driver serves both servers, but it answers to only one name.
    String url = settings.get(Settings.STORE_URL).strip().replaceFirst("^jdbc:mysql:", SCHEME);
    if (!url.startsWith(SCHEME)) {
      throw StoreException.fatal(
          Settings.STORE_URL.name() + " must start with jdbc:mariadb: or jdbc:mysql:");
    }
    return url;
  }
}
