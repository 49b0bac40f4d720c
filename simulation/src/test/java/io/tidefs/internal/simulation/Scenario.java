package io.tidefs.internal.simulation;

import io.tidefs.internal.client.rpc.Cluster;
import io.tidefs.internal.namenode.Node;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.protocol.settings.Settings;
import java.time.Duration;

/**
 * The sizes and settings of one run. Times without a unit are in nanoseconds.
 *
 * @param scatter the chance that the platform picks any instance, or a new one, and not the first
 *     with a free slot
 * @param rescaling whether instances disagree on the number of deployments
 * @param era how long an era of request ids lasts
 */
record Scenario(
    int deployments,
    boolean rescaling,
    double scatter,
    long coldStart,
    int cacheRows,
    int maxLockedWalk,
    Duration leaveAfter,
    Duration session,
    long idleTransaction,
    long storeTimeout,
    long era,
    Cluster.Tuning tuning) {

  /** The product's defaults on a platform like OpenWhisk. */
  static Scenario ordinary(Weather weather) {
    Settings defaults = new Settings(name -> null);
    return new Scenario(
        weather.oneOf(1, 1, 3),
        false,
        0,
        3 * Weather.SECOND,
        defaults.get(Settings.CACHE_ROWS),
        Node.MAX_LOCKED_WALK,
        defaults.get(Settings.LEAVE_AFTER),
        defaults.get(Settings.ZOOKEEPER_SESSION_TIMEOUT),
        3 * Weather.SECOND,
        15 * Weather.SECOND,
        RequestId.ERA.toNanos(),
        new Cluster.Tuning(
            defaults.get(Settings.HTTP_SHARE),
            defaults.get(Settings.HTTP_SHARE_CAP),
            defaults.get(Settings.CALL_TIMEOUT)));
  }

  /** Any settings at all, since none of them may cost a promise. */
  static Scenario wild(Weather weather) {
    return new Scenario(
        weather.oneOf(1, 1, 2, 3),
        weather.chance(0.15),
        weather.oneOf(0.2, 0.6, 1.0),
        weather.oneOf(5 * Weather.MILLI, 50 * Weather.MILLI, Weather.SECOND),
        weather.oneOf(1000, 1000, 1000, 6),
        weather.oneOf(Node.MAX_LOCKED_WALK, 0, 2),
        Duration.ofMillis(weather.oneOf(8000, 8000, 300)),
        Duration.ofMillis(weather.oneOf(600, 1500, 4000)),
        weather.oneOf(300 * Weather.MILLI, 3 * Weather.SECOND),
        weather.oneOf(300 * Weather.MILLI, 2 * Weather.SECOND),
        weather.oneOf(RequestId.ERA.toNanos(), RequestId.ERA.toNanos(), 150 * Weather.MILLI),
        new Cluster.Tuning(
            weather.oneOf(0.1, 0.3, 0.7), 1000, Duration.ofSeconds(weather.oneOf(60, 60, 60, 5))));
  }
}
