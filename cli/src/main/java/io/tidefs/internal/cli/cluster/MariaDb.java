package io.tidefs.internal.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;

/** The embedded store: which {@code mariadbd} to run, how to run it, and its first set-up. */
final class MariaDb {
  /** The name of the one account, and of its database. */
  static final String ACCOUNT = "tidefs";

  private static final String BUNDLED = "bundled";
  private static final List<String> SERVING =
      List.of(
          "--bind-address=" + Ports.HOST,
          "--socket=", // None: its path would have to fit in 108 bytes.
          "--skip-ssl", // Making a certificate at each start can take ten seconds.
          "--skip-name-resolve",
          "--local-infile=0",
          "--max-connections=2000",
          "--innodb-flush-log-at-trx-commit=1",
          "--innodb-buffer-pool-size=512M",
          "--performance-schema=OFF",
          "--skip-log-bin");

  private final ClusterDirectory directory;
  private final Path server;
  private final String origin;

  private MariaDb(ClusterDirectory directory, Path server, String origin) throws IOException {
    this.directory = directory;
    this.server = server.toRealPath();
    this.origin = origin;
  }

  /**
   * The server that made this cluster's data, since an older one might not read it. For a new
   * cluster, the one on the PATH, else the bundled one.
   */
  static MariaDb locate(
      ClusterDirectory directory, Map<String, String> environment, Progress progress)
      throws IOException {
    Path originFile = originFile(directory);
    String origin =
        Files.exists(originFile) && Files.exists(dataOf(directory))
            ? Files.readString(originFile).strip()
            : onPath(environment).map(Path::toString).orElse(BUNDLED);
    if (origin.equals(BUNDLED)) {
      Path server = BundledMariaDb.unpack(cache(directory, environment), progress);
      return new MariaDb(directory, server, origin);
    }
    if (!Files.isExecutable(Path.of(origin))) {
      throw new ClusterException(
          "The store was made by %s, which is gone. Name another mariadbd, or \"%s\", in %s."
              .formatted(origin, BUNDLED, originFile));
    }
    return new MariaDb(directory, Path.of(origin), origin);
  }

  private static Optional<Path> onPath(Map<String, String> environment) {
    return Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> Path.of(folder, "mariadbd").toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  // An account without a home of its own gets a copy for each cluster.
  private static Path cache(ClusterDirectory directory, Map<String, String> environment) {
    Path configured = Path.of(environment.getOrDefault("XDG_CACHE_HOME", ""));
    Path caches =
        configured.isAbsolute() ? configured : LocalCluster.home(environment).resolve(".cache");
    File shared = caches.resolve("tidefs").toFile();
    boolean usable = (shared.mkdirs() || shared.isDirectory()) && shared.canWrite();
    return usable ? shared.toPath() : directory.data();
  }

  static String url(int port) {
    return "jdbc:mariadb://" + Ports.address(port) + "/" + ACCOUNT;
  }

  Launch launch(int port) {
    List<String> command = command(dataOf(directory));
    command.add("--port=" + port);
    command.addAll(SERVING);
    return new Launch(Services.STORE, command, "", "");
  }

  boolean isInstalled() {
    return Files.exists(dataOf(directory));
  }

  /** Makes the data directory, with no account but ours. It appears only when it is complete. */
  void install(String password, Services services) throws IOException {
    Path draft = directory.data().resolve("store.part");
    FileUtil.fullyDelete(draft.toFile());
    PrivateFiles.createDirectory(draft);
    List<String> command = command(draft);
    command.add("--bootstrap");
    Path script = directory.run().resolve("store.sql");
    PrivateFiles.write(script, installScript(password));
    try {
      // Recorded as a store of other flags, so the next `up` stops it if this one is killed.
      Process setUp = services.start(new Launch(Services.STORE, command, "", ""), script);
      Supervisor.awaitSetUp(Services.STORE, setUp, directory.log(Services.STORE));
    } finally {
      Files.delete(script);
    }
    PrivateFiles.write(originFile(directory), origin + "\n");
    PrivateFiles.publish(draft, dataOf(directory));
  }

  // mariadb-install-db is no help: it adds root accounts, and trips over spaces in paths.
  private String installScript(String password) throws IOException {
    String user = "'" + ACCOUNT + "'@'" + Ports.HOST + "'";
    String literal = "'" + password.replace("\\", "\\\\").replace("'", "''") + "'";
    Optional<Path> own = systemTables();
    try (InputStream tables =
        own.isPresent() ? Files.newInputStream(own.get()) : BundledMariaDb.systemTables()) {
      return String.join(
          "\n",
          "CREATE DATABASE mysql;",
          "USE mysql;",
          new String(tables.readAllBytes(), UTF_8),
          "FLUSH PRIVILEGES;",
          "CREATE DATABASE " + ACCOUNT + ";",
          "CREATE USER " + user + " IDENTIFIED BY " + literal + ";",
          "GRANT ALL ON " + ACCOUNT + ".* TO " + user + ";\n");
    }
  }

  private Optional<Path> systemTables() {
    return Stream.of("share", "share/mariadb", "share/mysql")
        .map(base()::resolve)
        .flatMap(
            share ->
                Stream.of("mariadb", "mysql").map(era -> share.resolve(era + "_system_tables.sql")))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private List<String> command(Path data) {
    List<String> command =
        new ArrayList<>(
            List.of(server.toString(), "--no-defaults", "--datadir=" + data, "--log-warnings=1"));
    // In the data directory. A server that starts would delete another's tables in a shared /tmp.
    command.add("--tmpdir=.");
    if (systemTables().isPresent()) {
      command.add("--basedir=" + base());
    }
    if (LocalCluster.owner().equals("root")) {
      command.add("--user=root");
    }
    return command;
  }

  private Path base() {
    return server.resolve("../..").normalize();
  }

  private static Path dataOf(ClusterDirectory directory) {
    return directory.data().resolve("store");
  }

  private static Path originFile(ClusterDirectory directory) {
    return directory.data().resolve("store.server");
  }
}
