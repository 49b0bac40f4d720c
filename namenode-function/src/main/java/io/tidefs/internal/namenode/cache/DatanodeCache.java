package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.placement.DatanodeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The map of DataNodes, which is as old as their heartbeats at best and so needs no coherence. */
public final class DatanodeCache {
  private static final long MAX_AGE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private record Loaded(DatanodeMap map, long at) {}

  private final String pool;
  private final Clock clock;
  private volatile @Nullable Loaded loaded;

  public DatanodeCache(String pool, Clock clock) {
    this.pool = pool;
    this.clock = clock;
  }

  public @Nullable DatanodeMap recent() {
    Loaded last = loaded;
    return last != null && clock.nanos() - last.at < MAX_AGE_NANOS ? last.map : null;
  }

  public DatanodeMap reload(Transaction transaction) {
    long startedAt = clock.nanos();
    DatanodeMap map = DatanodeMap.load(transaction, pool);
    loaded = new Loaded(map, startedAt);
    return map;
  }
}
