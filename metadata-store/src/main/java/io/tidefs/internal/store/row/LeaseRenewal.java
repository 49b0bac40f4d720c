package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** When a client last said that it is still writing its open files. */
public record LeaseRenewal(String holder, long renewedAt) implements Row {
  public static final Table<LeaseRenewal> TABLE =
      Table.of(
          "lease_renewals",
          LeaseRenewal.class,
          "holder",
          "renewed_at",
          in -> new LeaseRenewal(in.text(), in.number()));

  public record Id(String holder) implements Key<LeaseRenewal> {
    @Override
    public Table<LeaseRenewal> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(holder);
    }
  }

  @Override
  public Id key() {
    return new Id(holder);
  }

  @Override
  public List<Object> values() {
    return List.of(holder, renewedAt);
  }
}
