package io.tidefs.internal.protocol.settings;

/** The storage engine that holds the store's tables. */
public enum StoreEngine {
  /** NDB on a server of an NDB Cluster, and InnoDB on any other. */
  AUTO,
  INNODB,
  NDB
}
