package io.tidefs.internal.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.store.StoreException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import org.junit.jupiter.api.Test;

class SqlErrorsTest {
  @Test
  void anEmptyPoolIsExplainedByItsLastAttemptToConnect() {
    SQLException refused = new SQLException("Connection refused", "08000");
    assertThat(SqlErrors.classify(new SQLTransientConnectionException("No connection", refused)))
        .hasMessage("The store is unavailable: Connection refused");
  }

  @Test
  void aFullDiskIsNamedAndNotRetriedThoughTheDriverCallsItTransient() {
    StoreException failure =
        SqlErrors.classify(
            new SQLTransientConnectionException("The table 'entries' is full", "HY000", 1114));
    assertThat(failure.kind()).isEqualTo(StoreException.Kind.FATAL);
    assertThat(failure).hasMessageContainingAll("no space left", "entries");
  }
}
