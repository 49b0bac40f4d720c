package io.tidefs.internal.backup.hdfs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongTableTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 10_000})
  void agreesWithAMapWhenFull(int ids, @TempDir Path scratch) throws IOException {
    LongTable table = new LongTable(scratch, ids, 2);
    Map<Long, Long> model = new HashMap<>();
    Random random = new Random(ids);
    while (model.size() < ids) {
      long id = random.nextBoolean() ? random.nextLong(1, 20_000) : random.nextLong();
      table.add(id, 1, id);
      model.merge(id, id, Long::sum);
    }

    Map<Long, Long> found = new HashMap<>();
    table.forEachId(id -> found.put(id, table.get(id, 0) + table.get(id, 1)));
    assertThat(found).isEqualTo(model);
    assertThat(table.contains(20_000)).isFalse();
    assertThat(table.get(20_000, 1)).isZero();
    assertThat(scratch).isEmptyDirectory();
  }
}
