package io.tidefs.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;

class SteadinessTest {
  private static final int NEVER = -1;

  @Test
  void aFlatRateIsSteadyAfterTwoWindowsAndFiveLooks() {
    assertThat(samplesUntilSteady(second -> 5000)).isEqualTo(44);
  }

  @Test
  void noiseAroundOneLevelIsSteady() {
    SplittableRandom random = new SplittableRandom(3);
    assertThat(samplesUntilSteady(second -> random.nextLong(4500, 5500))).isBetween(44, 60);
  }

  @Test
  void aRateThatClimbsOrFallsIsNot() {
    assertThat(samplesUntilSteady(second -> (long) (5000 * Math.pow(1.006, second))))
        .isEqualTo(NEVER);
    assertThat(samplesUntilSteady(second -> (long) (5000 * Math.pow(0.994, second))))
        .isEqualTo(NEVER);
  }

  @Test
  void aRampIsSteadyOnlyAfterItsEnd() {
    assertThat(samplesUntilSteady(second -> 200L * Math.min(second, 40))).isBetween(65, 84);
  }

  @Test
  void theTurnOfASlowSwingIsNot() {
    assertThat(samplesUntilSteady(second -> (long) (5000 + 2000 * Math.sin(second / 6.0))))
        .isEqualTo(NEVER);
  }

  @Test
  void standingStillIsNot() {
    assertThat(samplesUntilSteady(second -> 0)).isEqualTo(NEVER);
  }

  private static int samplesUntilSteady(IntToLongFunction rate) {
    Steadiness steadiness = new Steadiness();
    for (int second = 1; second <= 200; second++) {
      steadiness.add(new Sample(rate.applyAsLong(second), 1_000_000_000));
      if (steadiness.isSteady()) {
        return second;
      }
    }
    return NEVER;
  }
}
