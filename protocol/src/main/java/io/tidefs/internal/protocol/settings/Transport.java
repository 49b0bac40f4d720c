package io.tidefs.internal.protocol.settings;

/** How an instance takes invalidations from the others. */
public enum Transport {
  /** On a port of its own. */
  DIRECT,
  /** Through znodes, for platforms whose instances cannot reach each other. */
  ZOOKEEPER
}
