package io.tidefs.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class BlockIdsTest {
  @Test
  void pagesInOrderAcrossChunks() {
    List<Long> ids = List.of(-5L, 0L, (1L << 31) - 1, 1L << 31, 1L << 40, Long.MAX_VALUE);
    BlockIds set = BlockIds.of(ids);
    assertThat(set.page(Long.MIN_VALUE, 10)).isEqualTo(ids);
    assertThat(set.page(1, 2)).isEqualTo(ids.subList(2, 4));
    set.removeAll(BlockIds.of(ids));
    assertThat(set.isEmpty()).isTrue();
  }
}
