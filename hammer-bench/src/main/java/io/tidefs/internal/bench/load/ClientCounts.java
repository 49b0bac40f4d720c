package io.tidefs.internal.bench.load;

import org.apache.hadoop.fs.GlobalStorageStatistics;
import org.apache.hadoop.fs.StorageStatistics;
import org.jspecify.annotations.Nullable;

/** What the TideFS client has counted. All are 0 on other file systems. */
public record ClientCounts(long reads, long cachedReads, long invocations, long resent) {
  static final ClientCounts NONE = new ClientCounts(0, 0, 0, 0);

  static ClientCounts ofThisJvm() {
    return new ClientCounts(
        count("reads"), count("cached-reads"), count("invocations"), count("stragglers-resent"));
  }

  /** The share of the reads that a cache answered, or null if none was counted. */
  public @Nullable Double cacheHits() {
    return reads == 0 ? null : Math.min(1, (double) cachedReads / reads);
  }

  ClientCounts plus(ClientCounts other) {
    return new ClientCounts(
        reads + other.reads,
        cachedReads + other.cachedReads,
        invocations + other.invocations,
        resent + other.resent);
  }

  ClientCounts minus(ClientCounts other) {
    return new ClientCounts(
        reads - other.reads,
        cachedReads - other.cachedReads,
        invocations - other.invocations,
        resent - other.resent);
  }

  private static long count(String name) {
    StorageStatistics statistics = GlobalStorageStatistics.INSTANCE.get("tidefs");
    Long count = statistics == null ? null : statistics.getLong(name);
    return count == null ? 0 : count;
  }
}
