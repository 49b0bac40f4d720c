package io.tidefs.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private final List<String> log = new ArrayList<>();
  private long now = -5;
  private final Warnings warnings = new Warnings(log::add, () -> now);

  @Test
  void aFloodCostsAFewLinesAMinuteAndIsCounted() {
    for (int i = 0; i < 1000; i++) {
      warnings.warn("trouble " + i);
    }
    assertThat(log).hasSize(Warnings.MAX_LINES);

    now += TimeUnit.MINUTES.toNanos(1);
    warnings.warn("trouble 0");
    warnings.warn("trouble 0");

    assertThat(log).hasSize(Warnings.MAX_LINES + 1);
    assertThat(log).last().isEqualTo("trouble 0 (990 earlier warnings were left out)");
  }
}
