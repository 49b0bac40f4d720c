package io.tidefs.internal.store.row;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lease on a file that is being written.
 *
 * @param generation the highest generation stamp that the holder has been given for a new pipeline.
 *     Replicas may carry it although no {@link Block} does yet.
 */
public record OpenFile(long fileId, String holder, long openedAt, long generation) implements Row {
  public static final Table<OpenFile> TABLE =
      Table.of(
          "open_files",
          OpenFile.class,
          "file_id",
          "holder opened_at generation",
          in -> new OpenFile(in.number(), in.text(), in.number(), in.number()));

  /** After this long without a renewal, another writer may take the file. Clients assume it. */
  public static final Duration SOFT_LIMIT = Duration.ofMinutes(1);

  /** After this long, the file is recovered unasked. It is HDFS's default. */
  public static final Duration HARD_LIMIT = Duration.ofMinutes(20);

  public record Id(long fileId) implements Key<OpenFile> {
    @Override
    public Table<OpenFile> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(fileId);
    }
  }

  /** For the entry of an open file. */
  public static OpenFile of(Entry file, long now) {
    return new OpenFile(file.id(), requireNonNull(requireNonNull(file.file()).holder()), now, 0);
  }

  public LeaseRenewal.Id renewal() {
    return new LeaseRenewal.Id(holder);
  }

  /** Whether the holder has been silent for that long. Opening the file counts as a renewal. */
  public boolean hasLapsed(Duration limit, @Nullable LeaseRenewal renewal, long now) {
    return now - Math.max(openedAt, renewal == null ? 0 : renewal.renewedAt()) > limit.toMillis();
  }

  public OpenFile withGeneration(long given) {
    return new OpenFile(fileId, holder, openedAt, given);
  }

  @Override
  public Id key() {
    return new Id(fileId);
  }

  @Override
  public List<Object> values() {
    return List.of(fileId, holder, openedAt, generation);
  }
}
