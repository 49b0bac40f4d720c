package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.time.Duration;
import java.util.List;

/**
 * An instance, as of its last report. One that was killed or paused leaves its row behind.
 *
 * @param lastReport that report's number, which keeps a repeat of it from counting twice
 */
public record RunningInstance(long id, int deployment, long lastReport, long reportedAt)
    implements Row {
  public static final Table<RunningInstance> TABLE =
      Table.of(
          "running_instances",
          RunningInstance.class,
          "id",
          "deployment last_report reported_at",
          in -> new RunningInstance(in.number(), in.integer(), in.number(), in.number()));

  /** How often an instance reports when it has nothing to say. */
  public static final Duration HEARTBEAT = Duration.ofSeconds(5);

  public record Id(long id) implements Key<RunningInstance> {
    @Override
    public Table<RunningInstance> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(id);
    }
  }

  public boolean isAlive(long now) {
    return now - reportedAt < 3 * HEARTBEAT.toMillis();
  }

  @Override
  public Id key() {
    return new Id(id);
  }

  @Override
  public List<Object> values() {
    return List.of(id, deployment, lastReport, reportedAt);
  }
}
