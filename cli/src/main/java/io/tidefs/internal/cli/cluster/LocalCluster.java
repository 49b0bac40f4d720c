package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.backup.Namespace;
import io.tidefs.internal.cli.service.PropertiesText;
import io.tidefs.internal.platform.InstanceRecords;
import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** The cluster in {@code TIDEFS_DIR}, whether or not it is running or even exists. */
public final class LocalCluster {
  public static final String DIRECTORY_VARIABLE = "TIDEFS_DIR";

  /** What a setting's name follows among the flags of {@link #up}. */
  public static final String SETTING_PREFIX = "set.";

  private final Map<String, String> environment;
  private final ClusterDirectory directory;
  private final Services services;

  public LocalCluster(Map<String, String> environment) {
    String given = environment.getOrDefault(DIRECTORY_VARIABLE, "");
    Path root = given.isEmpty() ? home(environment).resolve(".tidefs") : Path.of(given);
    this.environment = environment;
    this.directory = new ClusterDirectory(root.toAbsolutePath());
    this.services = new Services(directory);
  }

  /** The user who runs this command, and so the superuser of a cluster that it starts. */
  public static String owner() {
    return System.getProperty("user.name");
  }

  static Path home(Map<String, String> environment) {
    String home = environment.getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home);
  }

  public Path root() {
    return directory.root();
  }

  /**
   * Starts whatever is down, and returns once a file can be written. If it fails, it stops what it
   * started and does not remember the flags, unless all that it lacks is room for a block.
   *
   * @param flags by name, without the dashes; {@code --set NAME=VALUE} has the key {@code set.NAME}
   */
  public void up(Installation installation, Map<String, String> flags, Progress progress)
      throws IOException {
    directory.requireAccess();
    ClusterOptions.load(directory.options(), flags); // Refuses a bad flag before anything is made.
    try {
      ClusterDirectory created = directory.create();
      inTurn(progress, () -> startUntilSettled(created, installation, flags, true, progress));
    } catch (IOException | ClusterException e) {
      Optional<String> shortage = diskShortage();
      if (shortage.isEmpty()) {
        throw e;
      }
      throw new ClusterException(shortage.get() + " " + e.getMessage(), e);
    }
  }

  /**
   * Replaces an empty file system with the source, and starts the cluster without writing to it.
   * Returns the shim's address.
   */
  public String restore(Installation installation, Namespace source, Progress progress)
      throws IOException {
    directory.requireAccess();
    ClusterDirectory created = directory.create();
    inTurn(
        progress,
        () -> {
          new LocalRestore(created, environment, progress).run(source);
          try {
            startUntilSettled(created, installation, Map.of(), false, progress);
          } catch (ClusterException e) {
            throw new ClusterException(
                "The namespace is in the store, but `tidefs up` has yet to start the cluster. "
                    + e.getMessage(),
                e);
          }
        });
    return Wiring.remembered(created, ClusterOptions.load(created.options(), Map.of()))
        .address(Services.SHIM);
  }

  /**
   * The remembered flags, as {@link #up} takes them. One that was never given has its default,
   * except for a setting, which is absent.
   */
  public Map<String, String> flags() throws IOException {
    return ClusterOptions.load(directory.options(), Map.of()).flags();
  }

  /** Changes the number of deployments while calls go on, and remembers it. */
  public void scale(int deployments, Progress progress) throws IOException {
    directory.requireAccess();
    Map<String, String> flags = Map.of("deployments", Integer.toString(deployments));
    ClusterOptions.load(directory.options(), flags); // Refuses a bad number without waiting.
    requireUp();
    inTurn(
        progress,
        () -> {
          requireUp(); // It may have waited for a `down`.
          ClusterDirectory created = directory.create();
          ClusterOptions options = ClusterOptions.load(created.options(), flags);
          Wiring wiring = Wiring.remembered(created, options);
          Deployments steps = new Deployments(created, wiring, progress);
          steps.addActions();
          try (MetadataStore store = JdbcStore.open(new Settings(wiring.storeSettings()::get), 1)) {
            Identity.load(store); // Only `up` makes a file system.
            steps.announceIn(store);
          } catch (StoreException e) {
            throw new ClusterException(
                "Cannot use the store at " + wiring.storeUrl() + ": " + e.getMessage(), e);
          }
          options.save(created.options());
          steps.removeSurplus();
        });
  }

  /** A sentence about the cluster's disk, if it has too little room to write a file. */
  public Optional<String> diskShortage() {
    return DiskSpace.shortage(directory);
  }

  private void startUntilSettled(
      ClusterDirectory created,
      Installation installation,
      Map<String, String> flags,
      boolean mayWrite,
      Progress progress)
      throws IOException {
    // This ends, because each round finds fewer services: nobody else starts one under the lock.
    while (true) {
      try {
        start(created, installation, flags, mayWrite, progress);
        return;
      } catch (Supervisor.ServiceLost e) {
        progress.report(e.getMessage() + "; starting over");
      }
    }
  }

  private void start(
      ClusterDirectory created,
      Installation installation,
      Map<String, String> flags,
      boolean mayWrite,
      Progress progress)
      throws IOException {
    ClusterOptions options = ClusterOptions.load(created.options(), flags);
    Wiring wiring =
        new Wiring(
            options,
            Credentials.load(created.secrets(), options, environment),
            new Ports(created.ports(), services.running().keySet()));
    Optional<MariaDb> store =
        options.externalStore().isPresent()
            ? Optional.empty()
            : Optional.of(MariaDb.locate(created, environment, progress));
    List<Launch> launches =
        new JavaLaunches(created, installation, wiring)
            .all(store.map(server -> server.launch(wiring.port(Services.STORE))));
    try (ClassSharing sharing = new ClassSharing(created, installation, progress);
        Supervisor supervisor = new Supervisor(created, new Services(created))) {
      boolean writable =
          new Startup(created, wiring, supervisor, progress).run(launches, store, mayWrite);
      options.save(created.options());
      supervisor.commit();
      if (!mayWrite) {
        return;
      }
      if (!writable) {
        throw new ClusterException("The cluster stays up, so that files can be read and deleted.");
      }
      sharing.makeArchives();
    }
  }

  /** Stops every process and keeps the data. Returns whether there was any to stop. */
  public boolean down(Progress progress) throws IOException {
    directory.requireAccess();
    if (!Files.isDirectory(directory.run())) {
      return false;
    }
    AtomicBoolean found = new AtomicBoolean();
    inTurn(
        progress,
        () -> {
          Set<String> running = new HashSet<>(services.running().keySet());
          found.set(!running.isEmpty() || !services.instances().running().isEmpty());
          running.add(Services.WATCHDOG); // It has to go even if its pid file is damaged.
          services.stop(running);
          ClassSharing.stopArchivers(directory);
        });
    return found.get();
  }

  private void inTurn(Progress progress, IoTask task) throws IOException {
    // It may have been frozen while it held the lock.
    services.processesOf(List.of(Services.WATCHDOG)).forEach(ProcessId::thaw);
    FileMutex.holding(
        directory.lock(),
        () -> progress.report("Waiting for another `up`, `scale` or `down` of this cluster"),
        task);
  }

  public ClusterStatus status() throws IOException {
    Map<String, PidFiles.Entry> running = services.running();
    ClusterOptions options = ClusterOptions.load(directory.options(), Map.of());
    List<String> missing = options.services();
    missing.removeAll(running.keySet());
    Map<String, String> gateway = settingsInForce(Services.GATEWAY, running.keySet());
    String console =
        settingsInForce(Services.CONSOLE, running.keySet()).get(Settings.CONSOLE_ADDRESS.name());
    return new ClusterStatus(
        running.entrySet().stream()
            .map(
                entry ->
                    new ClusterStatus.Service(entry.getKey(), entry.getValue().process().pid()))
            .toList(),
        services.instances().running().stream()
            .flatMap(entry -> nameNode(entry).stream())
            .sorted(Comparator.comparingInt(ClusterStatus.Instance::deployment))
            .toList(),
        missing,
        gateway.get(Settings.GATEWAY_RPC_ADDRESS.name()),
        gateway.get(Settings.GATEWAY_HTTP_ADDRESS.name()),
        console == null ? null : "http://" + console + "/");
  }

  private Map<String, String> settingsInForce(String service, Set<String> running)
      throws IOException {
    // The watchdog brings a dead service back on the same ports.
    return running.contains(service) || running.contains(Services.WATCHDOG)
        ? PropertiesText.read(directory.settingsOf(service))
        : Map.of();
  }

  private static Optional<ClusterStatus.Instance> nameNode(InstanceRecords.Entry entry) {
    String prefix = Wiring.DEFAULTS.get(Settings.ACTION_PREFIX);
    return IntStream.range(0, Routing.MAX_DEPLOYMENTS)
        .filter(deployment -> Routing.actionName(prefix, deployment).equals(entry.action()))
        .mapToObj(
            deployment -> new ClusterStatus.Instance(entry.id(), deployment, entry.process().pid()))
        .findFirst();
  }

  /** A Hadoop client's configuration. Refuses at once if its calls could only time out. */
  public Configuration clientConfiguration() throws IOException {
    requireUp();
    return HadoopFiles.read(directory.conf());
  }

  private void requireUp() throws IOException {
    var running = services.running().keySet();
    if (running.isEmpty()) {
      throw new ClusterException(
          "The cluster in " + root() + " is not up. Start it with `tidefs up`.");
    }
    List<String> missing =
        new ArrayList<>(ClusterOptions.load(directory.options(), Map.of()).embeddedEssentials());
    missing.removeAll(running);
    if (!missing.isEmpty() && !running.contains(Services.WATCHDOG)) {
      throw new ClusterException(
          "The cluster in %s is not up: it lacks its %s. Run `tidefs up`."
              .formatted(root(), String.join(" and ", missing)));
    }
  }

  /** A client's configuration with the gateway as its default file system. */
  public Configuration gatewayConfiguration() throws IOException {
    Configuration conf = clientConfiguration();
    if (!services.running().containsKey(Services.GATEWAY)) {
      throw new ClusterException(
          "The cluster in " + root() + " lacks its gateway. Run `tidefs up`.");
    }
    return HadoopFiles.throughGateway(conf);
  }

  /** A folder on the cluster's disk, for files that may be deleted at any time. */
  public Path scratchDirectory() throws IOException {
    Path scratch = directory.create().data().resolve("scratch");
    return Files.createDirectories(scratch);
  }
}
