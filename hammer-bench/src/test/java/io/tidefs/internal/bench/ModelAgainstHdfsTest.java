package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.bench.chaos.HadoopOperations;
import io.tidefs.internal.bench.history.Namespace;
import io.tidefs.internal.bench.history.Operation;
import io.tidefs.internal.bench.history.Outcome;
import io.tidefs.internal.bench.history.RandomOperations;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelAgainstHdfsTest {
  @Test
  void theModelAnswersAsStockHdfsDoes(@TempDir java.nio.file.Path folder) throws Exception {
    try (Scratch scratch = Scratch.under(folder);
        StockHdfs stock = new StockHdfs(scratch, line -> {})) {
      Target target = stock.start(new Path("/"));
      target.settings().put("fs.permissions.umask-mode", "000");
      try (FileSystem fs = target.connect()) {
        for (var leftover : fs.listStatus(new Path("/"))) {
          fs.delete(leftover.getPath(), true);
        }
        // Each of the 8 operations has to meet every outcome that it can have.
        assertThat(compare(fs)).hasSize(22);
      }
    }
  }

  /** Returns the pairs of operation and sort of outcome that came up. */
  private static Set<String> compare(FileSystem fs) throws Exception {
    RandomOperations operations = new RandomOperations("/", 1);
    Namespace model = Namespace.EMPTY;
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < 3000; i++) {
      Operation operation = operations.next();
      List<Closeable> opened = new ArrayList<>();
      Outcome outcome = HadoopOperations.perform(fs, operation, opened::add);
      for (Closeable stream : opened) {
        stream.close();
      }
      Namespace.Step step = model.apply(operation);
      assertThat(step.outcome()).as("%s on%n%s", operation, model).isEqualTo(outcome);
      model = step.after();
      seen.add(operation.getClass() + " " + (outcome instanceof Outcome.Plain ? outcome : "data"));
    }
    return seen;
  }
}
