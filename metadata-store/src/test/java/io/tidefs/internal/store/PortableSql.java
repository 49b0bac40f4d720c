package io.tidefs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rules that keep SQL meaning the same on InnoDB and NDB, as a check of one statement. */
public final class PortableSql {
  private static final Pattern LITERAL =
      Pattern.compile("(?s)(_binary ?)?'(?:[^'\\\\]++|\\\\.)*+'|-?\\b\\d+\\b");
  private static final Pattern BANNED =
      Pattern.compile(
          "(?i)\\b(SAVEPOINT|XA|FOR SHARE|NOWAIT|SKIP LOCKED|LOCK TABLES|GET_LOCK|TRIGGER|PROCEDURE"
              + "|FUNCTION|EVENT|REPLACE|IGNORE|RETURNING|SEQUENCE|JOIN|OFFSET|TRUNCATE|FOREIGN|UNIQUE"
              + "|AUTO_INCREMENT|FULLTEXT|TEMPORARY)\\b|.SELECT\\b");
  private static final Pattern COLUMN =
      Pattern.compile("(\\w+) (?:(?:TINY|SMALL|BIG)?INT|VARBINARY\\((\\d+)\\)) NOT NULL");
  private static final Pattern CREATE =
      Pattern.compile("CREATE TABLE (\\w+) \\( ?(.*), PRIMARY KEY \\(([\\w, ]+)\\)\\) ENGINE=\\w+");
  private static final Pattern TABLE = Pattern.compile("(?:FROM|INTO) ([\\w.]+)");
  private static final Pattern BY_KEY =
      Pattern.compile(" WHERE (.*?)( FOR UPDATE| LOCK IN SHARE MODE)?$");
  private static final Pattern CONTROL = Pattern.compile("(?i)COMMIT|ROLLBACK|SET .*|SELECT @@.*");

  private final Map<String, List<String>> primaryKeys = new HashMap<>();

  /** Checks what was sent in one packet. Tables must be created before they are used. */
  public void check(String packet) {
    if (packet.startsWith("CREATE")) {
      checkTable(packet.replaceAll("\\s+", " "));
      return;
    }
    for (String statement : LITERAL.matcher(packet).replaceAll("?").split(";")) {
      if (!CONTROL.matcher(statement).matches()) {
        assertThat(statement).doesNotContainPattern(BANNED);
        checkRowAccess(statement);
      }
    }
  }

  private void checkTable(String ddl) {
    assertThat(ddl).doesNotContainPattern(BANNED);
    Matcher create = CREATE.matcher(ddl);
    assertThat(create.matches()).as("a table with a primary key: %s", ddl).isTrue();
    List<String> key = List.of(create.group(3).split(", "));
    int rowBytes = 0;
    int keyBytes = 0;
    for (String definition : create.group(2).split(", ")) {
      Matcher column = COLUMN.matcher(definition);
      assertThat(column.matches()).as("an integer or VARBINARY, NOT NULL: %s", definition).isTrue();
      int bytes = column.group(2) == null ? 8 : Integer.parseInt(column.group(2)) + 2;
      rowBytes += bytes;
      keyBytes += key.contains(column.group(1)) ? bytes : 0;
    }
    assertThat(rowBytes).as(ddl).isLessThanOrEqualTo(30_000);
    assertThat(keyBytes).as(ddl).isLessThanOrEqualTo(3056);
    primaryKeys.put(create.group(1), key);
  }

  private void checkRowAccess(String statement) {
    assertThat(statement).matches("(SELECT|INSERT INTO|DELETE FROM) .*");
    Matcher table = TABLE.matcher(statement);
    assertThat(table.find()).as(statement).isTrue();
    if (table.group(1).startsWith("information_schema.") || statement.startsWith("SELECT MAX(")) {
      return;
    }
    List<String> key = primaryKeys.get(table.group(1));
    if (statement.startsWith("INSERT")) {
      key.forEach(
          column -> assertThat(statement).doesNotContainPattern("\\b" + column + "=VALUES"));
    } else if (statement.contains(" LIMIT ")) {
      assertThat(statement).endsWith(" ORDER BY " + String.join(",", key) + " LIMIT ?");
    } else {
      Matcher where = BY_KEY.matcher(statement);
      assertThat(where.find()).as("whole primary keys: %s", statement).isTrue();
      String columns = key.size() == 1 ? key.get(0) : "(" + String.join(",", key) + ")";
      String value = columns.replaceAll("\\w+", "?");
      assertThat(where.group(1).replace("," + value, ""))
          .isIn(columns + " IN (" + value + ")", String.join("=? AND ", key) + "=?");
    }
  }
}
