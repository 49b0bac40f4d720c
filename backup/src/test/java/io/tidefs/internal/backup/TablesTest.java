package io.tidefs.internal.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.jdbc.Migrations;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class TablesTest {
  @Test
  void areThoseThatTheMigrationsCreate() throws IOException {
    List<String> created = new ArrayList<>();
    for (int format = 1; ; format++) {
      try (InputStream sql = Migrations.class.getResourceAsStream("format-" + format + ".sql")) {
        if (sql == null) {
          break;
        }
        Pattern.compile("CREATE TABLE (?!store_formats)(\\w+)")
            .matcher(new String(sql.readAllBytes(), UTF_8))
            .results()
            .forEach(table -> created.add(table.group(1)));
      }
    }
    assertThat(Tables.ALL).map(Table::name).isNotEmpty().hasSameElementsAs(created);
  }
}
