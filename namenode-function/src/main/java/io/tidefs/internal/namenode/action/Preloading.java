package io.tidefs.internal.namenode.action;

import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.store.jdbc.JdbcStore;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * Sets up, on a second core, what the first call will need and no setting affects. The first core
 * meanwhile starts the HTTP server and waits for {@code /init}.
 */
final class Preloading {
  private Preloading() {}

  static void start() {
    Threads.named("preloading").newThread(Preloading::run).start();
  }

  private static void run() {
    // A codec reads the declarations of all its messages when it is made.
    List.of(Invocation.ENVELOPE, Invocation.Result.ENVELOPE, Call.CODEC, Answer.CODEC)
        .forEach(Objects::requireNonNull);
    JdbcStore.loadDriver();
    // The HTTP server dates each reply so, and the JDK is slow to find the zone's name.
    var unused =
        DateTimeFormatter.ofPattern("EEE MMM zzz", Locale.US)
            .withZone(ZoneId.of("GMT"))
            .format(Instant.EPOCH);
  }
}
