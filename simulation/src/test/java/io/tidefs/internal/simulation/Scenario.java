package io.tidefs.internal.simulation;

import io.tidefs.internal.client.rpc.Tuning;
import io.tidefs.internal.namenode.Node;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.protocol.settings.Settings;
import java.time.Duration;

/**
 * The sizes and settings of one run. Times without a unit are in nanoseconds.
 *
 * @param scatter the chance that the platform picks any instance, or a new one, and not the first
 *     with a free slot
 * @param rescaling whether the number of deployments keeps changing, and instances disagree on it
 * @param era how long an era of request ids lasts
 */
record Scenario(
    int deployments,
    boolean rescaling,
    double scatter,
    long coldStart,
    Node.Tuning instances,
    Duration session,
    long idleTransaction,
    long storeTimeout,
    long era,
    Tuning tuning) {

  /** The product's defaults on a platform like OpenWhisk. */
  static Scenario ordinary(Weather weather) {
    Settings defaults = new Settings(name -> null);
    return new Scenario(
        weather.oneOf(1, 1, 3),
        false,
        0,
        3 * Weather.SECOND,
        Node.Tuning.of(defaults, 1 << 28),
        defaults.get(Settings.ZOOKEEPER_SESSION_TIMEOUT),
        3 * Weather.SECOND,
        15 * Weather.SECOND,
        RequestId.ERA.toNanos(),
        Tuning.of(defaults));
  }

  /** Any settings at all, since none of them may cost a promise. */
  static Scenario wild(Weather weather) {
    return new Scenario(
        weather.oneOf(1, 1, 2, 3),
        weather.chance(0.15),
        weather.oneOf(0.2, 0.6, 1.0),
        weather.oneOf(5 * Weather.MILLI, 50 * Weather.MILLI, Weather.SECOND),
        new Node.Tuning(
            weather.oneOf(1 << 24, 1 << 24, 1 << 24, 2500),
            true,
            weather.oneOf(64, 64, 2),
            weather.oneOf(Node.MAX_LOCKED_WALK, 0, 2),
            Duration.ofMillis(weather.oneOf(8000, 8000, 300))),
        Duration.ofMillis(weather.oneOf(600, 1500, 4000)),
        weather.oneOf(300 * Weather.MILLI, 3 * Weather.SECOND),
        weather.oneOf(300 * Weather.MILLI, 2 * Weather.SECOND),
        weather.oneOf(RequestId.ERA.toNanos(), RequestId.ERA.toNanos(), 150 * Weather.MILLI),
        new Tuning(
            weather.oneOf(0.1, 0.3, 0.7),
            1000,
            weather.oneOf(128, 16),
            Duration.ofMillis(weather.oneOf(60_000, 3000, 100)),
            weather.chance(0.25),
            true,
            Duration.ofSeconds(weather.oneOf(60, 60, 60, 8)),
            Routing.SLOTS_PER_INSTANCE));
  }
}
