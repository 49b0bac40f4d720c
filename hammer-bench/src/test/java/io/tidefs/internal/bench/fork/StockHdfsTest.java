package io.tidefs.internal.bench.fork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.bench.load.CheckedCalls;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StockHdfsTest {
  @Test
  void servesRealBlocksAndLeavesNothingBehind(@TempDir java.nio.file.Path folder) throws Exception {
    try (Scratch scratch = Scratch.under(folder);
        StockHdfs stock = new StockHdfs(scratch, line -> {});
        FileSystem fs = stock.start(new Path("/some/where")).connect()) {
      assertThat(ProcessHandle.current().children()).hasSize(2);
      CheckedCalls calls = new CheckedCalls(fs);
      calls.statDirectory(new Path("/some/where"));
      Path small = new Path("/small");
      Path split = new Path("/split");
      calls.write(small, 100);
      calls.write(split, 1_500_000);

      calls.open(small, 100);
      Path empty = new Path("/empty");
      calls.write(empty, 0);
      calls.open(empty, 0);
      assertThatThrownBy(() -> calls.open(small, 101))
          .hasMessageEndingWith("expected 101 bytes, got 100");
      assertThatThrownBy(() -> calls.open(split, 1_500_000))
          .hasMessageContaining("expected one block");
    }

    assertThat(ProcessHandle.current().children()).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }
}
