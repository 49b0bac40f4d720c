package io.tidefs.internal.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.store.StoreException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlErrorsTest {
  @Test
  void anEmptyPoolIsExplainedByItsLastAttemptToConnect() {
    SQLException refused = new SQLException("Connection refused", "08000");
    assertThat(SqlErrors.classify(new SQLTransientConnectionException("No connection", refused)))
        .hasMessage("The store is unavailable: Connection refused");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1205 | Lock wait timeout exceeded                        | CONFLICT
          1022 | Can not write; duplicate key in table             | CONFLICT
          1297 | Got temporary error 4115 from NDBCLUSTER          | UNAVAILABLE
          1296 | Got error 4012 from NDBCLUSTER                    | UNAVAILABLE
          1296 | Got error 157 from NDBCLUSTER                     | UNAVAILABLE
          1180 | Got error 4010 during COMMIT                      | UNAVAILABLE
          4031 | The client was disconnected because of inactivity | UNAVAILABLE
          1296 | Got error 261 from NDBCLUSTER                     | FATAL
          1406 | Data too long for column                          | FATAL
          """)
  void onlyWhatSurelyChangedNothingIsAConflict(int code, String text, StoreException.Kind kind) {
    assertThat(SqlErrors.classify(new SQLException(text, "HY000", code)).kind()).isEqualTo(kind);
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
