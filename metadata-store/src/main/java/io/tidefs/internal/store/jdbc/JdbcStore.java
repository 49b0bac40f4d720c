package io.tidefs.internal.store.jdbc;

import com.zaxxer.hikari.HikariDataSource;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.protocol.settings.StoreEngine;
import io.tidefs.internal.store.LockOrder;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import java.sql.Connection;
import java.sql.SQLException;

/** The store in MariaDB or MySQL, on InnoDB or NDB. */
public final class JdbcStore implements MetadataStore {
  private final HikariDataSource pool;
  private final Server server;
  private final LockOrder lockOrder;

  private JdbcStore(HikariDataSource pool, Server server) {
    this.pool = pool;
    this.server = server;
    this.lockOrder = server.usesNdb() ? LockOrder.ofNdb(System::nanoTime) : LockOrder.KEPT;
  }

  /**
   * Connects to the database that the settings name.
   *
   * @param connections how many transactions may be open at once
   * @throws StoreException if it cannot be reached, or is not in this release's format and the
   *     engine that the settings ask for
   */
  public static MetadataStore open(Settings settings, int connections) {
    StoreEngine engine = settings.get(Settings.STORE_ENGINE);
    HikariDataSource pool = Connections.pool(settings, connections);
    try (Connection connection = pool.getConnection()) {
      Server server = Server.behind(connection, engine);
      Migrations.requireCurrent(connection, server);
      return new JdbcStore(pool, server);
    } catch (SQLException e) {
      pool.close();
      throw SqlErrors.classify(e);
    } catch (StoreException e) {
      pool.close();
      throw e;
    }
  }

  /** The database that the settings name. Connects to nothing. */
  public static String databaseIn(Settings settings) {
    return Connections.database(settings);
  }

  /** Does the part of {@link #open} that needs no settings, for a process that awaits them. */
  public static void loadDriver() {
    Connections.loadDriver();
  }

  @Override
  public Transaction begin() {
    try {
      return new JdbcTransaction(pool.getConnection(), server, lockOrder);
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
