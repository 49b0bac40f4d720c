package io.tidefs.internal.store.clusterj;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.clusterj.ClusterJDatastoreException;
import com.mysql.clusterj.ClusterJException;
import io.tidefs.internal.store.StoreException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NdbErrorsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          630   | 3  | CONFLICT    | false
          266   | 10 | CONFLICT    | false
          4,012 | 10 | UNAVAILABLE | false
          4.012 | 11 | UNAVAILABLE | true
          4,115 | 8  | UNAVAILABLE | false
          4,350 | 1  | UNAVAILABLE | false
          410   | 9  | UNAVAILABLE | false
          241   | 4  | UNAVAILABLE | true
          261   | 1  | FATAL       | false
          839   | 3  | FATAL       | false
          827   | 6  | FATAL       | false
          """)
  void onlyWhatSurelyChangedNothingIsAConflict(
      String code, int classification, StoreException.Kind kind, boolean rejoins) {
    String message = "returnCode -1, code " + code + ", mysqlCode 0";
    ClusterJException wrapped =
        new ClusterJException(
            "outer", new ClusterJDatastoreException(message, 0, 0, 0, classification));

    assertThat(NdbErrors.classify(wrapped).kind()).isEqualTo(kind);
    assertThat(NdbErrors.classify(wrapped)).hasMessageContaining(code);
    assertThat(NdbErrors.needsNewConnection(wrapped)).isEqualTo(rejoins);
  }
}
