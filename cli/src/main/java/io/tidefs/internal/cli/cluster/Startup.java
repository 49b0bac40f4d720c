package io.tidefs.internal.cli.cluster;

import static io.tidefs.internal.cli.cluster.Services.CONSOLE;
import static io.tidefs.internal.cli.cluster.Services.GATEWAY;
import static io.tidefs.internal.cli.cluster.Services.PLATFORM;
import static io.tidefs.internal.cli.cluster.Services.SHIM;
import static io.tidefs.internal.cli.cluster.Services.STORE;
import static io.tidefs.internal.cli.cluster.Services.WATCHDOG;
import static io.tidefs.internal.cli.cluster.Services.ZOOKEEPER;

import io.tidefs.internal.cli.cluster.Supervisor.Goal;
import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.backend.Stores;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.jdbc.Migrations;
import io.tidefs.internal.store.row.Identity;
import io.tidefs.internal.store.row.Loads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.jspecify.annotations.Nullable;

/** One run of {@code up}: brings whatever is running in line with what should be. */
final class Startup {
  private static final Duration LIMIT = Duration.ofMinutes(2);
  private static final Duration RECOVERY_LIMIT = Duration.ofMinutes(10);

  // These need the store's files, or its tables. The others wait for what they need by themselves.
  private static final Set<String> STARTED_LATER = Set.of(STORE, SHIM, CONSOLE, WATCHDOG);

  private final long beganMillis = System.currentTimeMillis();
  private final Map<String, Launch> wanted = new LinkedHashMap<>();
  private final ClusterDirectory directory;
  private final Services services;
  private final Supervisor supervisor;
  private final Wiring wiring;
  private final ClusterOptions options;
  private final BlockDirectories blocks;
  private final Deployments deployments;
  private final Progress progress;

  Startup(ClusterDirectory directory, Wiring wiring, Supervisor supervisor, Progress progress) {
    this.directory = directory;
    this.services = new Services(directory);
    this.supervisor = supervisor;
    this.wiring = wiring;
    this.options = wiring.options();
    this.blocks = new BlockDirectories(directory, options.dataNodes());
    this.deployments = new Deployments(directory, wiring, progress);
    this.progress = progress;
  }

  /** Returns whether the disk has room to write a file. */
  boolean run(List<Launch> launches, Optional<MariaDb> embeddedStore, boolean mayWrite)
      throws IOException {
    launches.forEach(launch -> wanted.put(launch.service(), launch));

    checkExternalParts();
    if (embeddedStore.isPresent() && !embeddedStore.get().isInstalled()) {
      perform(
          new Goal("The store's data is gone", null, LIMIT),
          () -> blocks.requireOwnedBy(Optional.empty()));
    }
    stopOutdated();
    services.running().forEach(this::relyOn);
    HadoopFiles.write(directory.conf(), wiring);
    if (!Files.exists(directory.excludeFile())) {
      PrivateFiles.write(directory.excludeFile(), "");
    }

    startMissing(wanted.keySet().stream().filter(name -> !STARTED_LATER.contains(name)).toList());
    if (embeddedStore.isPresent()) {
      startStore(embeddedStore.get());
    }
    awaitListening(ZOOKEEPER);
    awaitListening(PLATFORM);
    onPlatform(deployments::addActions);
    withStore(deployments::announceIn);
    onPlatform(deployments::removeSurplus);
    startMissing(List.of(SHIM, CONSOLE, WATCHDOG));
    return awaitService(mayWrite);
  }

  // Comes first, so that a mistyped address does not cost a running cluster its services.
  private void checkExternalParts() {
    Optional<String> zooKeeper = options.externalZooKeeper();
    if (zooKeeper.isPresent() && !Probes.anyListens(zooKeeper.get())) {
      throw new ClusterException("Cannot reach ZooKeeper at " + zooKeeper.get() + ".");
    }
    if (options.externalStore().isPresent()) {
      migrate();
      requireOurStore();
    }
    Settings ofStore = new Settings(wiring.storeSettings()::get);
    if (Stores.usesClusterj(ofStore)) {
      if (options.externalStore().isEmpty()) {
        throw new ClusterException("ClusterJ also needs --store, with a mysqld of its cluster.");
      }
      perform(new Goal("Cannot use ClusterJ", null, LIMIT), () -> Stores.open(ofStore, 1).close());
    }
    if (options.externalOpenWhisk().isPresent()) {
      onPlatform(deployments::checkAccess);
    }
  }

  private void stopOutdated() throws IOException {
    List<String> outdated =
        services.running().entrySet().stream()
            .filter(entry -> !isWanted(entry.getKey(), entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (!outdated.isEmpty()) {
      progress.report(
          "Stopping, as the flags or the build changed: " + String.join(", ", outdated));
    }
    services.stop(outdated);
  }

  private boolean isWanted(String service, PidFiles.Entry running) {
    Launch launch = wanted.get(service);
    return launch != null && launch.fingerprint().equals(running.label());
  }

  private void relyOn(String service, PidFiles.Entry running) {
    if (running.process().isFrozen()) {
      progress.report("Continuing " + service + ", which a signal had stopped");
      running.process().thaw();
    }
    supervisor.relyOn(service, running.process());
  }

  private void startMissing(List<String> names) throws IOException {
    Map<String, PidFiles.Entry> running = services.running();
    for (Launch launch : wanted.values()) {
      if (names.contains(launch.service()) && !running.containsKey(launch.service())) {
        progress.report("Starting " + launch.service());
        blocks.clearIfHalfMade(launch.service());
        supervisor.start(launch);
      }
    }
  }

  private void startStore(MariaDb store) throws IOException {
    if (!store.isInstalled()) {
      progress.report("Creating the store");
      store.install(wiring.credentials().storePassword(), services);
    }
    startMissing(List.of(STORE));
    awaitListening(STORE);
    migrate();
    requireOurStore();
  }

  private void migrate() {
    perform(storeGoal(), () -> Migrations.apply(new Settings(wiring.storeSettings()::get)));
  }

  // Before a file system is made in it, which would hide that the store was empty.
  private void requireOurStore() {
    withStore(
        store -> {
          try (Transaction transaction = store.begin()) {
            Loads.requireFinished(transaction);
            Identity identity = transaction.read(Identity.KEY, Lock.NONE);
            blocks.requireOwnedBy(Optional.ofNullable(identity).map(Identity::clusterId));
          }
        });
  }

  private void withStore(Use<MetadataStore> use) {
    perform(
        storeGoal(),
        () -> {
          try (MetadataStore store = JdbcStore.open(new Settings(wiring.storeSettings()::get), 1)) {
            use.accept(store);
          }
        });
  }

  private Goal storeGoal() {
    return new Goal("Cannot use the store at " + wiring.storeUrl(), logOf(STORE), RECOVERY_LIMIT);
  }

  private void awaitListening(String service) {
    if (wanted.containsKey(service)) {
      Duration limit = service.equals(STORE) ? RECOVERY_LIMIT : LIMIT;
      supervisor.await(
          new Goal("The " + service + " does not listen", logOf(service), limit),
          () -> Probes.listens(Ports.HOST, wiring.port(service)));
    }
  }

  private void onPlatform(IoTask step) {
    perform(new Goal("Deployment failed", logOf(PLATFORM), RECOVERY_LIMIT), step);
  }

  private boolean awaitService(boolean mayWrite) throws IOException {
    Path functionLogs = wanted.containsKey(PLATFORM) ? directory.instanceLogs() : null;
    // Not closed on failure: closing would call the very cluster that does not answer.
    DistributedFileSystem fs = Probes.connect(directory);
    progress.report("Waiting for a NameNode instance");
    perform(new Goal("No NameNode instance answers", functionLogs, LIMIT), fs::getStatus);

    awaitListening(SHIM);
    for (int index = 0; index < options.dataNodes(); index++) {
      String node = Services.dataNode(index);
      boolean fresh = supervisor.hasStarted(node) || supervisor.hasStarted(SHIM);
      if (fresh) {
        progress.report("Waiting for a heartbeat of " + node);
      }
      supervisor.await(
          new Goal("The " + node + " sends no heartbeat", logOf(node), LIMIT),
          () -> Probes.hasHeartbeat(fs, wiring.port(node), fresh ? beganMillis : 0));
    }

    awaitListening(GATEWAY);
    awaitListening(CONSOLE);

    boolean hasRoom = DiskSpace.shortage(directory).isEmpty();
    if (hasRoom && mayWrite) {
      progress.report("Writing a test file");
      perform(new Goal("Cannot write a file", directory.logs(), LIMIT), () -> Probes.writeFile(fs));
    }
    fs.close();
    return hasRoom;
  }

  private void perform(Goal goal, IoTask step) {
    supervisor.await(
        goal,
        () -> {
          step.run();
          return true;
        });
  }

  private @Nullable Path logOf(String service) {
    return wanted.containsKey(service) ? directory.log(service) : null;
  }

  private interface Use<T> {
    void accept(T resource) throws IOException;
  }
}
