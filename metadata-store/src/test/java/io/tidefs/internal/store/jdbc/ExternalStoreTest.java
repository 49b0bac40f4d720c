package io.tidefs.internal.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.ServerContract;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.backend.Stores;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Entry;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * The contract on any store, through JDBC or ClusterJ. The store's settings are system properties,
 * and its account is in the environment. It takes an empty database, and leaves it empty.
 */
@EnabledIfSystemProperty(named = "tidefs.store.url", matches = ".+")
class ExternalStoreTest extends ServerContract {
  private static final Settings SETTINGS = new Settings(ExternalStoreTest::setting);

  private static HikariDataSource pool;
  private static Server server;
  private static MetadataStore store;

  @BeforeAll
  static void makeTables() throws SQLException {
    pool = Connections.pool(SETTINGS, 1);
    assertThat(column("SHOW TABLES", 1)).as("tables in a database that has to be empty").isEmpty();
    try (Connection connection = pool.getConnection()) {
      server = Server.behind(connection, SETTINGS.get(Settings.STORE_ENGINE));
    }
    Migrations.apply(SETTINGS);
    store = Stores.open(SETTINGS, 4);
  }

  @AfterAll
  static void dropTables() throws SQLException {
    if (store != null) {
      store.close();
    }
    if (server != null) {
      try (Connection connection = pool.getConnection();
          Statement statement = connection.createStatement()) {
        for (TableDefinition table : Migrations.definitions()) {
          statement.execute("DROP TABLE IF EXISTS " + table.name());
        }
      }
    }
    if (pool != null) {
      pool.close();
    }
  }

  @Override
  protected MetadataStore store() {
    return store;
  }

  @Override
  protected int longestAcl() {
    return server.usesNdb() && server.ndb().maxRowBytes() < 30_000 ? 48 : super.longestAcl();
  }

  @Override
  protected void afterSilence(Transaction transaction) {
    if (Stores.usesClusterj(SETTINGS)) {
      assertThat(transaction.read(new Counter.Id("none"), Lock.SHARED)).isNull();
    }
  }

  @Test
  void aListingAsksOnePartition() throws SQLException {
    assumeTrue(server.usesNdb() && !Stores.usesClusterj(SETTINGS), "Only mysqld counts them");
    long before = prunedScans();
    try (Transaction transaction = store.begin()) {
      Range<Entry> listing = Range.of(Entry.TABLE, Entry.ROOT_ID).after(Entry.ROOT);
      transaction.scanAll(List.of(listing, listing.onceSettled()));
    }
    assertThat(prunedScans()).isGreaterThanOrEqualTo(before + 2);
  }

  @Test
  void refusesTheOtherEngine() {
    String other = server.usesNdb() ? "innodb" : "ndb";
    Settings settings =
        new Settings(name -> name.equals(Settings.STORE_ENGINE.name()) ? other : setting(name));
    assertThatThrownBy(() -> Migrations.apply(settings))
        .hasMessageContaining("tidefs.store.engine");
    assertThatThrownBy(() -> Stores.open(settings, 1)).hasMessageContaining("tidefs.store.engine");
  }

  private static String setting(String name) {
    if (name.equals(Settings.STORE_USER.name())) {
      return System.getenv("TIDEFS_STORE_USER");
    }
    return name.equals(Settings.STORE_PASSWORD.name())
        ? System.getenv("TIDEFS_STORE_PASSWORD")
        : System.getProperty(name);
  }

  private static long prunedScans() throws SQLException {
    return Long.parseLong(column("SHOW GLOBAL STATUS LIKE 'Ndb_api_pruned_scan_count'", 2).get(0));
  }

  private static List<String> column(String query, int number) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        values.add(rows.getString(number));
      }
    }
    return values;
  }
}
