package io.tidefs.internal.protocol.message;

/**
 * How many blocks are in trouble, counted as HDFS does.
 *
 * @param lowRedundancy those with too few live replicas or racks, the missing ones included
 * @param lastCopy those of them that one more loss would make missing
 * @param onOneRack those that have enough replicas, but all on one of several racks
 * @param corrupt those with a corrupt replica
 * @param missing those with no good replica on a live DataNode
 * @param missingUnreplicated the missing blocks of files that asked for one replica
 * @param pendingDeletion replicas of deleted blocks that live DataNodes have yet to be told of
 */
public record BlockCounts(
    long lowRedundancy,
    long lastCopy,
    long onOneRack,
    long corrupt,
    long missing,
    long missingUnreplicated,
    long pendingDeletion) {
  public static final BlockCounts NONE = new BlockCounts(0, 0, 0, 0, 0, 0, 0);
}
