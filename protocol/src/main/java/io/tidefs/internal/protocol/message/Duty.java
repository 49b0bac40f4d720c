package io.tidefs.internal.protocol.message;

/** How far a DataNode is on its way out of the cluster. Stored by its name. */
public enum Duty {
  IN_SERVICE,
  /** It takes no new replicas, and those that it has are being copied to other nodes. */
  DECOMMISSIONING,
  /** Every block on it has enough replicas elsewhere. */
  DECOMMISSIONED
}
