package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.time.Duration;
import java.util.List;

/**
 * An order to the DataNodes to agree on the last block of a file, which is closed once they have.
 *
 * @param generation the stamp that the replicas are to get. Only a result with it is accepted.
 * @param cutTo the length that a truncate wants for the block, or {@link #UNCUT}
 * @param requester the client for whom it was begun
 * @param attempt counts from 1
 */
public record Recovery(
    long fileId,
    int ordinal,
    long generation,
    long cutTo,
    String requester,
    int attempt,
    long orderedAt)
    implements Row {
  public static final Table<Recovery> TABLE =
      Table.of(
          "recoveries",
          Recovery.class,
          "file_id",
          "ordinal generation cut_to requester attempt ordered_at",
          in ->
              new Recovery(
                  in.number(),
                  in.integer(),
                  in.number(),
                  in.number(),
                  in.text(),
                  in.integer(),
                  in.number()));

  /** Holds the file meanwhile, so that no writer does. */
  public static final String HOLDER = "tidefs-recovery";

  public static final long UNCUT = -1;

  // A new attempt aborts the one before, so the wait doubles until a slow one can finish.
  private static final Duration FIRST_PATIENCE = Duration.ofSeconds(30);
  private static final int MAX_DOUBLINGS = 3;

  public record Id(long fileId) implements Key<Recovery> {
    @Override
    public Table<Recovery> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(fileId);
    }
  }

  public boolean isTruncate() {
    return cutTo != UNCUT;
  }

  public Block.Id block() {
    return new Block.Id(fileId, ordinal);
  }

  public boolean isOverdue(long now) {
    return now - orderedAt > FIRST_PATIENCE.toMillis() << Math.min(attempt - 1, MAX_DOUBLINGS);
  }

  public Recovery nextAttempt(long now) {
    return new Recovery(fileId, ordinal, generation + 1, cutTo, requester, attempt + 1, now);
  }

  @Override
  public Id key() {
    return new Id(fileId);
  }

  @Override
  public List<Object> values() {
    return List.of(fileId, ordinal, generation, cutTo, requester, attempt, orderedAt);
  }
}
