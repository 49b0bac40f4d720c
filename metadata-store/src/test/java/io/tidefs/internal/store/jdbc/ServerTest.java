package io.tidefs.internal.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.settings.StoreEngine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerTest {
  @ParameterizedTest
  @CsvSource({
    "AUTO, true, 8.4.3-cluster, true",
    "AUTO, false, 8.4.3, false",
    "AUTO, false, 11.4.5-MariaDB, false",
    "NDB, true, 5.7.37, true",
    "INNODB, true, 8.4.3-cluster, false",
    "INNODB, false, 8.4.3-cluster, false"
  })
  void choosesAnEngine(StoreEngine wanted, boolean offersNdb, String version, boolean ndb) {
    assertThat(Server.choosesNdb(wanted, offersNdb, version)).isEqualTo(ndb);
  }

  @ParameterizedTest
  @CsvSource({"NDB, 8.4.3", "AUTO, 8.4.3-cluster", "AUTO, 5.7.44-ndb-7.6.28-gpl"})
  void neverFallsBackToInnodb(StoreEngine wanted, String version) {
    assertThatThrownBy(() -> Server.choosesNdb(wanted, false, version))
        .hasMessageContainingAll("tidefs.store.engine", version);
  }
}
