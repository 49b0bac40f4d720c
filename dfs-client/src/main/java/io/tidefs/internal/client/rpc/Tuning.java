package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.settings.Settings;
import java.time.Duration;

/** What a user can tune in a client. The {@link Settings} of the same names say what each does. */
public record Tuning(
    double httpShare,
    int httpShareCap,
    int callsPerInstance,
    Duration releaseAfter,
    boolean affinity,
    boolean links,
    Duration callTimeout,
    int actionConcurrency) {

  public static Tuning of(Settings settings) {
    return new Tuning(
        settings.get(Settings.HTTP_SHARE),
        settings.get(Settings.HTTP_SHARE_CAP),
        settings.get(Settings.CALLS_PER_INSTANCE),
        settings.get(Settings.RELEASE_AFTER),
        settings.get(Settings.AFFINITY),
        settings.get(Settings.LINKS),
        settings.get(Settings.CALL_TIMEOUT),
        settings.get(Settings.ACTION_CONCURRENCY));
  }
}
