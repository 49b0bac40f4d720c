package io.tidefs.internal.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NdbTablesTest {
  private static final NdbTables OLD = NdbTables.ofVersion(0x07_06_21);
  private static final NdbTables NEW = NdbTables.ofVersion(0x08_00_12);

  @Test
  void aTableThatIsScannedByItsFirstColumnIsPartitionedByIt() {
    assertThat(NEW.create(table("entries"))).endsWith("PARTITION BY KEY (parent_id)");
    assertThat(NEW.create(table("file_blocks"))).endsWith("PARTITION BY KEY (file_id)");
    assertThat(NEW.create(table("contents"))).doesNotContain("PARTITION");
    assertThat(NEW.create(table("replies"))).doesNotContain("PARTITION");
  }

  @Test
  void everyTableKeepsItsColumnsFrom8018On() {
    assertThat(Migrations.definitions())
        .allSatisfy(
            table ->
                assertThat(NEW.create(table))
                    .startsWith(table.sql() + " ENGINE=NDBCLUSTER")
                    .contains("READ_BACKUP=0"));
  }

  @Test
  void everyTableFitsAnOlderRow() {
    for (TableDefinition table : Migrations.definitions()) {
      TableDefinition fitted = new TableDefinition(table.name(), OLD.create(table));
      assertThat(fitted.columns().stream().mapToInt(column -> column.bytes() + 5).sum())
          .as(fitted.sql())
          .isBetween(1, 14_000);
    }
    assertThat(OLD.create(table("xattrs"))).contains("attribute BLOB");
    assertThat(OLD.create(table("entries"))).doesNotContain("BLOB");
  }

  private static TableDefinition table(String name) {
    return Migrations.definitions().stream()
        .filter(table -> table.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
