package io.tidefs.internal.client.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpShareTest {
  private static final long SECOND = 1_000_000_000;

  private final Random random = new Random(1);
  private HttpShare share = new HttpShare(Tuning.of(new Settings(name -> null)), 0);
  private long now;

  @Test
  void isOnePercentOfALightLoad() {
    assertThat(in100Seconds(500, 1, false)).hasSizeBetween(440, 560);
  }

  @Test
  void isCappedUnderAHeavyOne() {
    assertThat(in100Seconds(20_000, 64, false)).hasSizeBetween(990, 1005);
  }

  @Test
  void keepsAnInstanceAliveForATrickle() {
    assertThat(in100Seconds(1, 0.001, false)).hasSizeBetween(50, 55);
  }

  @ParameterizedTest
  @CsvSource({"20000, 64, 8", "500, 64, 8", "20000, 256, 32", "100, 128, 16"})
  void takesSlotsInProportionToTheCallsInFlight(int rate, int inFlight, double slots) {
    assertThat(meanSlots(in100Seconds(rate, inFlight, false))).isCloseTo(slots, within(slots / 20));
  }

  @Test
  void asksForNoMoreInstancesIfEachHasOneSlot() {
    Map<String, String> settings = Map.of(Settings.ACTION_CONCURRENCY.name(), "1");
    share = new HttpShare(Tuning.of(new Settings(settings::get)), 0);
    assertThat(meanSlots(in100Seconds(20_000, 256, false))).isCloseTo(2, within(0.1));
  }

  @Test
  void takesMoreForADeploymentThatThrashes() {
    assertThat(meanSlots(in100Seconds(20_000, 64, true))).isGreaterThan(Routing.SLOTS_PER_INSTANCE);
  }

  private static double meanSlots(List<Request.Occupy> invocations) {
    return invocations.stream().mapToLong(Request.Occupy::millis).sum() / 100_000.0;
  }

  private List<Request.Occupy> in100Seconds(
      int callsPerSecond, double inFlight, boolean thrashing) {
    List<Request.Occupy> invocations = new ArrayList<>();
    for (int call = 0; call < 100 * callsPerSecond; call++) {
      now += SECOND / callsPerSecond;
      long took = (long) (inFlight * SECOND / callsPerSecond);
      Optional.ofNullable(share.afterCall(took, now, thrashing, random))
          .ifPresent(invocations::add);
    }
    return invocations;
  }
}
