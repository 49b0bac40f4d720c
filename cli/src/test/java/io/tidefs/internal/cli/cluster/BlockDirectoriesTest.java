package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockDirectoriesTest {
  @TempDir Path root;
  private BlockDirectories blocks;

  @BeforeEach
  void twoDataNodes() {
    blocks = new BlockDirectories(new ClusterDirectory(root), 2);
  }

  @Test
  void acceptsOnlyTheStoreThatTheBlocksBelongTo() throws IOException {
    blocks.requireOwnedBy(Optional.empty());
    write("datanode-1/current/VERSION", "clusterID=CID-ours");

    blocks.requireOwnedBy(Optional.of("CID-ours"));
    assertThatThrownBy(() -> blocks.requireOwnedBy(Optional.of("CID-other")))
        .hasMessageContainingAll("datanode-1", "CID-ours", "holds CID-other");
    assertThatThrownBy(() -> blocks.requireOwnedBy(Optional.empty()))
        .hasMessageContaining("holds none");
  }

  @Test
  void clearsAHalfMadeDirectoryOnlyIfItHasNoBlock() throws IOException {
    Path torn = write("datanode-0/current/BP-1/current/VERSION", "");
    write("datanode-1/current/VERSION", "");
    Path block = write("datanode-1/current/BP-1/current/finalized/subdir0/subdir0/blk_1", "data");

    blocks.clearIfHalfMade("datanode-0");
    blocks.clearIfHalfMade("datanode-1");

    assertThat(torn).doesNotExist();
    assertThat(block).exists();
  }

  private Path write(String name, String text) throws IOException {
    Path file = root.resolve("data").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
