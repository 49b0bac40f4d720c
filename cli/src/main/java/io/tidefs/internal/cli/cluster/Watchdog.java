package io.tidefs.internal.cli.cluster;

import static io.tidefs.internal.cli.cluster.Services.PLATFORM;
import static io.tidefs.internal.cli.cluster.Services.STORE;
import static io.tidefs.internal.cli.cluster.Services.WATCHDOG;

import com.google.gson.Gson;
import io.tidefs.internal.cli.service.PropertiesText;
import io.tidefs.internal.platform.LogFiles;
import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.Clock;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts services again when they die. It looks only at processes and calls none, and it acts only
 * under the lock that {@code up} and {@code down} hold.
 *
 * <p>Its settings file is its mandate, which ends when {@code down} or the deletion of the cluster
 * removes the file, or another watchdog's replaces it.
 */
final class Watchdog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);
  private static final String LAUNCHES = "launches";

  private final ClusterDirectory directory;
  private final Services services;
  private final Clock clock;
  private final Path mandate;
  // Held open, so that no later file can get its key.
  private final InputStream mandateFile;
  private final Object mandateKey;
  private final List<Launch> launches;
  private final Map<String, Backoff> backoffs = new HashMap<>();
  private final Map<String, PidFiles.Entry> lastSeen = new HashMap<>();
  private Set<String> missing = Set.of();

  Watchdog(ClusterDirectory directory, Clock clock) throws IOException {
    this.directory = directory;
    this.services = new Services(directory);
    this.clock = clock;
    mandate = directory.settingsOf(WATCHDOG);
    mandateFile = Files.newInputStream(mandate);
    mandateKey = Files.getAttribute(mandate, "fileKey");
    Properties settings = new Properties();
    settings.load(mandateFile);
    launches = List.of(new Gson().fromJson(settings.getProperty(LAUNCHES), Launch[].class));
    LOG.info("Watching {}", launches);
  }

  /** The text of the settings file that has a watchdog keep these running. */
  static String settingsFor(List<Launch> launches) throws IOException {
    return PropertiesText.of(Map.of(LAUNCHES, new Gson().toJson(launches)));
  }

  boolean hasMandate() throws IOException {
    try {
      return Files.getAttribute(mandate, "fileKey").equals(mandateKey);
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /** Acts on what was missing last time too, and so stays out of the way of an {@code rm -r}. */
  void look() throws IOException {
    Map<String, PidFiles.Entry> running = services.running();
    lastSeen.putAll(running);
    running.keySet().forEach(service -> backoffOf(service).noteAlive(clock.nanos()));

    Set<String> before = missing;
    missing = new HashSet<>(lastSeen.keySet());
    launches.forEach(launch -> missing.add(launch.service()));
    missing.removeAll(running.keySet());
    if (missing.stream().anyMatch(before::contains)) {
      FileMutex.ifFree(directory.lock(), this::mend);
    }
    // The others roll their own.
    LogFiles.rollIfFull(directory.log(STORE));
  }

  private void mend() throws IOException {
    if (!hasMandate()) {
      return;
    }
    Set<String> running = new HashSet<>(services.running().keySet());
    for (var seen : lastSeen.entrySet()) {
      if (seen.getValue().process().isAlive() && running.add(seen.getKey())) {
        LOG.warn("The pid file of the {} is lost or damaged. Writing it anew.", seen.getKey());
        services.record(seen.getKey(), seen.getValue());
      }
    }
    for (Launch launch : launches) {
      String service = launch.service();
      if (!running.contains(service) && backoffOf(service).allowsStart(clock.nanos())) {
        restart(launch);
      }
    }
  }

  private void restart(Launch launch) {
    String service = launch.service();
    Duration gap = backoffOf(service).noteStart(clock.nanos());
    try {
      if (service.equals(PLATFORM)) {
        // The new platform waits for them and kills the stubborn, but it may fail to start.
        services.instances().running().forEach(orphan -> orphan.process().terminate());
      }
      long pid = services.start(launch).pid();
      LOG.warn("The {} has died. Started it again as process {}.", service, pid);
    } catch (IOException e) {
      LOG.error(
          "The {} has died and cannot be started: {}. Next try in {} ms.",
          service,
          e.getMessage(),
          gap.toMillis());
    }
  }

  private Backoff backoffOf(String service) {
    return backoffs.computeIfAbsent(service, name -> new Backoff());
  }

  /** Stops the services that no pid file names any more, as no {@code down} could find them. */
  @Override
  public void close() throws IOException {
    mandateFile.close();
    lastSeen.remove(WATCHDOG);
    lastSeen.values().removeAll(services.running().values());
    List<ProcessId> lost = lastSeen.values().stream().map(PidFiles.Entry::process).toList();
    ProcessId.stopAll(lost, Services.GRACE);
  }
}
