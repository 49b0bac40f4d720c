package io.tidefs.internal.bench.trial;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.bench.load.Sample;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import org.HdrHistogram.Histogram;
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

  @Test
  void warmJvmsNeedTwelveSecondsUnlessTheRateStillRises() {
    assertThat(samplesUntilSteady(Steadiness.ofWarmJvms(), second -> 5000 - 100L * second))
        .isEqualTo(12);
    assertThat(samplesUntilSteady(Steadiness.ofWarmJvms(), second -> 200L * Math.min(second, 20)))
        .isBetween(26, 32);
  }

  private static int samplesUntilSteady(IntToLongFunction rate) {
    return samplesUntilSteady(Steadiness.ofColdJvms(), rate);
  }

  private static int samplesUntilSteady(Steadiness steadiness, IntToLongFunction rate) {
    for (int second = 1; second <= 200; second++) {
      Histogram micros = new Histogram(3);
      micros.recordValueWithCount(1, rate.applyAsLong(second));
      steadiness.add(Sample.of(1_000_000_000, micros), second);
      if (steadiness.isSteady()) {
        return second;
      }
    }
    return NEVER;
  }
}
