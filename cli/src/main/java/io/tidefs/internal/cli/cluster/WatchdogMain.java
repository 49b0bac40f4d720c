package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.protocol.Clock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the {@link Watchdog} of the cluster whose directory is its argument. */
public final class WatchdogMain {
  private static final Logger LOG = LoggerFactory.getLogger(WatchdogMain.class);
  private static final long PAUSE_MILLIS = 300;

  private WatchdogMain() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    try (Watchdog watchdog = new Watchdog(new ClusterDirectory(Path.of(args[0])), Clock.SYSTEM)) {
      while (watchdog.hasMandate()) {
        try {
          watchdog.look();
        } catch (IOException | UncheckedIOException e) {
          LOG.warn("Cannot look after the services: {}", e.toString());
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    }
  }
}
