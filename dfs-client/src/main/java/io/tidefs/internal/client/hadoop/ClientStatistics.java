package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.client.rpc.Traffic;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.GlobalStorageStatistics;
import org.apache.hadoop.fs.StorageStatistics;
import org.jspecify.annotations.Nullable;

/** The JVM's {@link Traffic}, among Hadoop's global storage statistics. */
public final class ClientStatistics extends StorageStatistics {
  private static final String NAME = "tidefs";

  private final Traffic traffic;
  private final Map<String, Traffic.Count> counts = new LinkedHashMap<>();

  private ClientStatistics(Traffic traffic) {
    super(NAME);
    this.traffic = traffic;
    for (Traffic.Count count : Traffic.Count.values()) {
      counts.put(count.name().toLowerCase(Locale.ROOT).replace('_', '-'), count);
    }
  }

  /** Does nothing after the first time. */
  public static void publish(Traffic traffic) {
    GlobalStorageStatistics.INSTANCE.put(NAME, () -> new ClientStatistics(traffic));
  }

  @Override
  public Iterator<LongStatistic> getLongStatistics() {
    return counts.entrySet().stream()
        .map(count -> new LongStatistic(count.getKey(), traffic.get(count.getValue())))
        .iterator();
  }

  @Override
  public @Nullable Long getLong(String key) {
    Traffic.Count count = counts.get(key);
    return count == null ? null : traffic.get(count);
  }

  @Override
  public boolean isTracked(String key) {
    return counts.containsKey(key);
  }

  @Override
  public void reset() {
    traffic.reset();
  }
}
