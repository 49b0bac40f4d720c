package io.tidefs.internal.store.jdbc;

import com.zaxxer.hikari.HikariDataSource;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import java.sql.Connection;
import java.sql.SQLException;

/** The store in MariaDB or MySQL. */
public final class JdbcStore implements MetadataStore {
  private final HikariDataSource pool;

  private JdbcStore(HikariDataSource pool) {
    this.pool = pool;
  }

  /**
   * Connects to the database that the settings name.
   *
   * @param connections how many transactions may be open at once
   * @throws StoreException if it cannot be reached, or is not in this release's format
   */
  public static MetadataStore open(Settings settings, int connections) {
    HikariDataSource pool = Connections.pool(settings, connections);
    try (Connection connection = pool.getConnection()) {
      Migrations.requireCurrent(connection);
      return new JdbcStore(pool);
    } catch (SQLException e) {
      pool.close();
      throw SqlErrors.classify(e);
    } catch (StoreException e) {
      pool.close();
      throw e;
    }
  }

  /** Does the part of {@link #open} that needs no settings, for a process that awaits them. */
  public static void loadDriver() {
    Connections.loadDriver();
  }

  @Override
  public Transaction begin() {
    try {
      return new JdbcTransaction(pool.getConnection());
    } catch (SQLException e) {
      throw SqlErrors.classify(e);
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
