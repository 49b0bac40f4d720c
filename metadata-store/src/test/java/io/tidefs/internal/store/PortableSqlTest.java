package io.tidefs.internal.store;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PortableSqlTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a FROM t WHERE a IN (1) FOR UPDATE",
        "SELECT a FROM t WHERE (a,b) IN ((1,2)) FOR UPDATE NOWAIT",
        "SELECT a FROM t WHERE a>1 ORDER BY a,b LIMIT 5 FOR UPDATE",
        "SELECT a FROM t LIMIT 5",
        "DELETE FROM t",
        "COMMIT;SAVEPOINT s",
        "INSERT INTO t (a,b) SELECT a,b FROM t",
        "INSERT INTO t (a,b) VALUES (1,2) ON DUPLICATE KEY UPDATE b=VALUES(b)",
        "CREATE TABLE u (a TEXT NOT NULL, PRIMARY KEY (a)) ENGINE=InnoDB",
        "CREATE TABLE u (a INT NOT NULL) ENGINE=InnoDB",
        "CREATE TABLE u (a VARBINARY(4000) NOT NULL, PRIMARY KEY (a)) ENGINE=InnoDB"
      })
  void catches(String sql) {
    PortableSql rules = new PortableSql();
    rules.check(
        "CREATE TABLE t (a INT NOT NULL, b INT NOT NULL, PRIMARY KEY (a, b)) ENGINE=InnoDB");
    rules.check("SELECT a FROM t WHERE (a,b) IN ((1,_binary 'JOIN;\\''),(2,3)) FOR UPDATE;COMMIT");
    assertThatThrownBy(() -> rules.check(sql)).isInstanceOf(AssertionError.class);
  }
}
