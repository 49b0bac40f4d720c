package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A directory's limits, and what it holds. The row exists while the directory's entry is marked as
 * having a quota, and every change below the directory that moves a count locks it.
 *
 * @param nameLimit the most files and directories, itself among them, or {@link #NONE}
 * @param spaceLimit the most bytes over all replicas, or {@link #NONE}
 */
public record Quota(long directoryId, long nameLimit, long spaceLimit, Usage usage) implements Row {
  public static final long NONE = -1;

  public static final Table<Quota> TABLE =
      Table.of(
          "quotas",
          Quota.class,
          "directory_id",
          "name_limit space_limit names_used space_used",
          in ->
              new Quota(
                  in.number(), in.number(), in.number(), new Usage(in.number(), in.number())));

  /** What counts against a quota. */
  public record Usage(long names, long space) {
    public static final Usage NOTHING = new Usage(0, 0);
    public static final Usage ONE_NAME = new Usage(1, 0);

    /** Takes the file's last block, which counts as full for as long as it is being written. */
    public static Usage ofFile(FileAttributes file, @Nullable Block last) {
      long unwritten = last == null || last.sealed() ? 0 : file.blockSize() - last.length();
      return new Usage(1, (file.length() + unwritten) * file.replication());
    }

    public Usage plus(Usage other) {
      return new Usage(names + other.names, space + other.space);
    }

    public Usage negated() {
      return new Usage(-names, -space);
    }
  }

  public record Id(long directoryId) implements Key<Quota> {
    @Override
    public Table<Quota> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(directoryId);
    }
  }

  public Quota with(Usage newUsage) {
    return new Quota(directoryId, nameLimit, spaceLimit, newUsage);
  }

  @Override
  public Id key() {
    return new Id(directoryId);
  }

  @Override
  public List<Object> values() {
    return List.of(directoryId, nameLimit, spaceLimit, usage.names, usage.space);
  }
}
