package io.tidefs.internal.cli.cluster;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.cli.service.PropertiesText;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.protocol.Routing;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The flags of {@code up}, checked: those given now, over those given before. */
final class ClusterOptions {
  static final int MAX_DATANODES = 32;

  private static final String EMBEDDED = "embedded";
  private static final String NONE = "none";
  private static final int MAX_REPLICATION = 3;
  private static final int MAX_INSTANCES = 1024;
  private static final Pattern SECRET_IN_URL = Pattern.compile("(?i)password[^=&]*=|//[^/?]*@");
  private static final String HOST_PORT = "[\\w.-]+(:\\d{1,5})?";
  private static final Pattern PORT = Pattern.compile(":(\\d{1,5})");

  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("datanodes", "1"),
          Map.entry("deployments", Integer.toString(ActionPlan.DEFAULT_DEPLOYMENTS)),
          Map.entry("max-instances", Integer.toString(ActionPlan.DEFAULT_INSTANCES)),
          Map.entry("idle-seconds", "600"),
          Map.entry("dead-seconds", "30"),
          Map.entry("trash-minutes", "0"),
          Map.entry("coherence", "direct"),
          Map.entry("store", EMBEDDED),
          Map.entry("zookeeper", EMBEDDED),
          Map.entry("openwhisk", EMBEDDED),
          Map.entry("runtime", NONE),
          Map.entry("image", "tidefs/namenode"));

  private final Map<String, String> flags;
  private final Tuning tuning;
  private final int dataNodes;
  private final int deployments;
  private final int maxInstances;
  private final Duration idle;
  private final Duration deadAfter;
  private final int trashMinutes;
  private final String coherence;
  private final Optional<String> store;
  private final Optional<String> zooKeeper;
  private final Optional<String> openWhisk;

  private ClusterOptions(Map<String, String> flags) {
    tuning = Tuning.in(flags);
    this.flags = new HashMap<>(flags);
    this.flags.entrySet().removeIf(flag -> isReset(flag.getKey(), flag.getValue()));
    dataNodes = number("datanodes", 1, MAX_DATANODES);
    deployments = number("deployments", 1, Routing.MAX_DEPLOYMENTS);
    maxInstances = number("max-instances", 1, MAX_INSTANCES);
    idle = Duration.ofSeconds(number("idle-seconds", 1, 999_999_999));
    deadAfter = Duration.ofSeconds(number("dead-seconds", 1, 604_800));
    trashMinutes = number("trash-minutes", 0, 999_999_999);
    coherence = text("coherence");
    if (!coherence.matches("direct|zookeeper")) {
      throw new ClusterException(
          "--coherence takes direct or zookeeper, not \"" + coherence + "\".");
    }
    store = external("store", "jdbc:mariadb:\\S*//\\S+/\\S+", "jdbc:mariadb://HOST:PORT/DATABASE");
    zooKeeper =
        external("zookeeper", HOST_PORT + "(," + HOST_PORT + ")*(/\\S+)?", "HOST:PORT[,HOST:PORT]");
    openWhisk = external("openwhisk", "https?://" + HOST_PORT + "(/\\S*)?", "https://HOST[:PORT]");
    if (!text("runtime").matches("[a-z][a-z0-9_.:-]{0,99}")) {
      throw new ClusterException("--runtime takes a kind such as java:17, blackbox or none.");
    }
    if (runtime().isPresent() && openWhisk.isEmpty()) {
      throw new ClusterException("--runtime takes only none, unless there is an --openwhisk.");
    }
  }

  /**
   * Reads the remembered flags.
   *
   * @param given values that replace them, by the flag's name without its dashes
   */
  static ClusterOptions load(Path file, Map<String, String> given) throws IOException {
    Map<String, String> flags = new HashMap<>(PropertiesText.read(file));
    given.forEach(
        (flag, value) -> {
          // A setting that is remembered can be taken back even if this release does not know it.
          if (flags.remove(flag) == null || !isReset(flag, value)) {
            flags.put(flag, value);
          }
        });
    return new ClusterOptions(flags);
  }

  private static boolean isReset(String flag, String value) {
    return flag.startsWith(LocalCluster.SETTING_PREFIX) && value.isEmpty();
  }

  /** Every flag, with its default if it was never given, and the settings that have been set. */
  Map<String, String> flags() {
    Map<String, String> all = new TreeMap<>(DEFAULTS);
    all.putAll(flags);
    return all;
  }

  Tuning tuning() {
    return tuning;
  }

  void save(Path file) throws IOException {
    PrivateFiles.write(file, PropertiesText.of(flags));
  }

  int dataNodes() {
    return dataNodes;
  }

  int replication() {
    return Math.min(MAX_REPLICATION, dataNodes);
  }

  int deployments() {
    return deployments;
  }

  int maxInstances() {
    return maxInstances;
  }

  Duration idle() {
    return idle;
  }

  Duration deadAfter() {
    return deadAfter;
  }

  int trashMinutes() {
    return trashMinutes;
  }

  String coherence() {
    return coherence;
  }

  Optional<String> externalStore() {
    return store;
  }

  Optional<String> externalZooKeeper() {
    return zooKeeper;
  }

  Optional<String> externalOpenWhisk() {
    return openWhisk;
  }

  /** The services of this cluster without which no file system call works. */
  List<String> embeddedEssentials() {
    List<String> services = new ArrayList<>();
    if (store.isEmpty()) {
      services.add(Services.STORE);
    }
    if (zooKeeper.isEmpty()) {
      services.add(Services.ZOOKEEPER);
    }
    if (openWhisk.isEmpty()) {
      services.add(Services.PLATFORM);
    }
    return services;
  }

  /** All the services of this cluster. */
  List<String> services() {
    List<String> services = embeddedEssentials();
    services.addAll(List.of(Services.SHIM, Services.GATEWAY, Services.CONSOLE, Services.WATCHDOG));
    IntStream.range(0, dataNodes).mapToObj(Services::dataNode).forEach(services::add);
    return services;
  }

  /** The kind of the Java runtime that loads the function, unless the image holds it. */
  Optional<String> runtime() {
    return Optional.of(text("runtime")).filter(kind -> !kind.equals(NONE));
  }

  String image() {
    return text("image");
  }

  private String text(String flag) {
    return flags.getOrDefault(flag, requireNonNull(DEFAULTS.get(flag)));
  }

  private int number(String flag, int min, int max) {
    String text = text(flag);
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (number < min || number > max) {
      throw new ClusterException(
          "--"
              + flag
              + " takes a whole number from "
              + min
              + " to "
              + max
              + ", not \""
              + text
              + "\".");
    }
    return number;
  }

  // A wrong value is never quoted, in case it holds a secret.
  private Optional<String> external(String flag, String pattern, String form) {
    String text = text(flag);
    if (text.equals(EMBEDDED)) {
      return Optional.empty();
    }
    if (SECRET_IN_URL.matcher(text).find()) {
      throw new ClusterException(
          "--%s must not hold a secret, as other users can see it. Use %s, %s or %s."
              .formatted(
                  flag,
                  Credentials.STORE_USER,
                  Credentials.STORE_PASSWORD,
                  Credentials.OPENWHISK_AUTH));
    }
    if (!text.matches(pattern)
        || PORT.matcher(text)
            .results()
            .anyMatch(port -> Integer.parseInt(port.group(1)) > 65_535)) {
      throw new ClusterException("--" + flag + " takes " + form + ", or \"" + EMBEDDED + "\".");
    }
    return Optional.of(text);
  }
}
