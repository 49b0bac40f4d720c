package io.tidefs.internal.cli.cluster;

import static io.tidefs.internal.cli.cluster.Services.STORE;
import static io.tidefs.internal.cli.cluster.Services.ZOOKEEPER;

import io.tidefs.internal.backup.Namespace;
import io.tidefs.internal.backup.Restore;
import io.tidefs.internal.cli.cluster.Supervisor.Goal;
import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.jdbc.Migrations;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Puts a namespace into a cluster's store, whether that is running, stopped or gone. It leaves the
 * rest of the cluster stopped, since all of that has known another file system.
 */
final class LocalRestore {
  private static final Duration RECOVERY_LIMIT = Duration.ofMinutes(10);

  private final ClusterDirectory directory;
  private final Map<String, String> environment;
  private final Services services;
  private final ClusterOptions options;
  private final Wiring wiring;
  private final Progress progress;

  LocalRestore(ClusterDirectory directory, Map<String, String> environment, Progress progress)
      throws IOException {
    this.directory = directory;
    this.environment = environment;
    this.services = new Services(directory);
    this.options = ClusterOptions.load(directory.options(), Map.of());
    this.wiring =
        new Wiring(
            options,
            Credentials.load(directory.secrets(), options, environment),
            new Ports(directory.ports(), services.running().keySet()));
    this.progress = progress;
  }

  void run(Namespace source) throws IOException {
    try (Supervisor supervisor = new Supervisor(directory, services)) {
      if (options.externalStore().isEmpty()) {
        startStore(supervisor);
      }
      Settings settings = new Settings(wiring.storeSettings()::get);
      Migrations.apply(settings);
      try (MetadataStore store = JdbcStore.open(settings, 1)) {
        replace(new Restore(store, Clock.SYSTEM, progress::report), source);
      }
      supervisor.commit();
    }
  }

  private void startStore(Supervisor supervisor) throws IOException {
    MariaDb server = MariaDb.locate(directory, environment, progress);
    if (!server.isInstalled()) {
      progress.report("Creating the store");
      services.stop(List.of(STORE));
      server.install(wiring.credentials().storePassword(), services);
    }
    List<ProcessId> running = services.processesOf(List.of(STORE));
    running.forEach(ProcessId::thaw);
    if (running.isEmpty()) {
      progress.report("Starting " + STORE);
      supervisor.start(server.launch(wiring.port(STORE)));
    }
    supervisor.await(
        new Goal("The store does not listen", directory.log(STORE), RECOVERY_LIMIT),
        () -> Probes.listens(Ports.HOST, wiring.port(STORE)));
  }

  private void replace(Restore restore, Namespace source) throws IOException {
    String wanted = source.identity().clusterId();
    Optional<String> replaced = restore.requireEmpty().map(Identity::clusterId);
    BlockDirectories blocks = new BlockDirectories(directory, options.dataNodes());
    blocks.requireOwnedByEither(wanted, replaced);
    stopAllThatKnowTheFileSystem();
    try {
      restore.requireEmpty();
    } catch (StoreException e) {
      throw new ClusterException(e.getMessage() + " Run `tidefs up` to go on with it.", e);
    }
    if (replaced.isPresent() && !replaced.get().equals(wanted)) {
      blocks.setAside(replaced.get(), progress);
    }
    restore.run(source, options.externalOpenWhisk().isPresent() ? Restore.NOTICE : Duration.ZERO);
  }

  private void stopAllThatKnowTheFileSystem() throws IOException {
    Set<String> running = new HashSet<>(services.running().keySet());
    running.removeAll(List.of(STORE, ZOOKEEPER));
    if (!running.isEmpty()) {
      progress.report("Stopping the cluster");
    }
    running.add(Services.WATCHDOG);
    services.stop(running);
  }
}
