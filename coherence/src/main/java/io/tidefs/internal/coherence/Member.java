package io.tidefs.internal.coherence;

/**
 * An instance that may be caching, and where it takes invalidations.
 *
 * @param port 0 if it listens on none, and takes them through ZooKeeper
 */
public record Member(String instance, Territory territory, String host, int port) {
  static Member withoutPort(String instance, Territory territory) {
    return new Member(instance, territory, "", 0);
  }

  boolean listens() {
    return port != 0;
  }
}
