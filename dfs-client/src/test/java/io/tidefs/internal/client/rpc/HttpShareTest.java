package io.tidefs.internal.client.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class HttpShareTest {
  private final Random random = new Random(1);
  private long now;
  private final HttpShare share = new HttpShare(0.01, 20, () -> now);

  @Test
  void isOnePercentOfALightLoad() {
    assertThat(drawnIn100Seconds(500)).isBetween(440L, 560L);
  }

  @Test
  void isCappedUnderAHeavyOne() {
    assertThat(drawnIn100Seconds(20_000)).isBetween(1990L, 2005L);
  }

  @Test
  void isNothingWhileSuspended() {
    share.suspend(TimeUnit.SECONDS.toNanos(100));

    assertThat(drawnIn100Seconds(500)).isZero();
    assertThat(drawnIn100Seconds(500)).isBetween(440L, 560L);
  }

  private long drawnIn100Seconds(int callsPerSecond) {
    long drawn = 0;
    for (int call = 0; call < 100 * callsPerSecond; call++) {
      now += 1_000_000_000 / callsPerSecond;
      drawn += share.draw(random) ? 1 : 0;
    }
    return drawn;
  }
}
