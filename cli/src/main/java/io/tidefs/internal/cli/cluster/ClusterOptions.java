package io.tidefs.internal.cli.cluster;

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
import java.util.regex.Pattern;

/** The flags of {@code up}, checked: those given now, over those given before. */
final class ClusterOptions {
  static final int MAX_DATANODES = 32;

  private static final String EMBEDDED = "embedded";
  private static final int MAX_REPLICATION = 3;
  private static final Pattern SECRET_IN_URL = Pattern.compile("(?i)password[^=&]*=|//[^/?]*@");
  private static final String HOST_PORT = "[\\w.-]+(:\\d{1,5})?";
  private static final Pattern PORT = Pattern.compile(":(\\d{1,5})");

  private final Map<String, String> flags;
  private final int dataNodes;
  private final int deployments;
  private final Duration idle;
  private final Duration deadAfter;
  private final int trashMinutes;
  private final String coherence;
  private final Optional<String> store;
  private final Optional<String> zooKeeper;
  private final Optional<String> openWhisk;

  private ClusterOptions(Map<String, String> flags) {
    this.flags = Map.copyOf(flags);
    dataNodes = number("datanodes", 1, MAX_DATANODES);
    deployments = number("deployments", ActionPlan.DEFAULT_DEPLOYMENTS, Routing.MAX_DEPLOYMENTS);
    idle = Duration.ofSeconds(number("idle-seconds", 600, 999_999_999));
    deadAfter = Duration.ofSeconds(number("dead-seconds", 30, 604_800));
    trashMinutes = number("trash-minutes", 0, 999_999_999);
    coherence = flags.getOrDefault("coherence", "direct");
    if (!coherence.matches("direct|zookeeper")) {
      throw new ClusterException(
          "--coherence takes direct or zookeeper, not \"" + coherence + "\".");
    }
    store = external("store", "jdbc:mariadb:\\S*//\\S+/\\S+", "jdbc:mariadb://HOST:PORT/DATABASE");
    zooKeeper =
        external("zookeeper", HOST_PORT + "(," + HOST_PORT + ")*(/\\S+)?", "HOST:PORT[,HOST:PORT]");
    openWhisk = external("openwhisk", "https?://" + HOST_PORT + "(/\\S*)?", "https://HOST[:PORT]");
  }

  /**
   * Reads the remembered flags.
   *
   * @param given values that replace them, by the flag's name without its dashes
   */
  static ClusterOptions load(Path file, Map<String, String> given) throws IOException {
    Map<String, String> flags = new HashMap<>(PropertiesText.read(file));
    flags.putAll(given);
    return new ClusterOptions(flags);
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

  String image() {
    return flags.getOrDefault("image", "tidefs/namenode");
  }

  private int number(String flag, int fallback, int max) {
    String text = flags.get(flag);
    if (text == null) {
      return fallback;
    }
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    int min = Math.min(1, fallback);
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
    String text = flags.getOrDefault(flag, EMBEDDED);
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
