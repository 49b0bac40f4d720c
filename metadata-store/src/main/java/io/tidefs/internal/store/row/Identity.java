package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import java.util.List;

/** The one row that says which file system this is. A DataNode of another one will not join. */
public record Identity(
    String clusterId, String blockPool, int namespaceId, long createdAt, int deployments)
    implements Row {
  public static final Table<Identity> TABLE =
      Table.of(
          "file_system",
          Identity.class,
          "id",
          "cluster_id block_pool namespace_id created_at deployments",
          Identity::read);

  public static final Id KEY = new Id(1);

  public record Id(int id) implements Key<Identity> {
    @Override
    public Table<Identity> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(id);
    }
  }

  /**
   * Reads the row.
   *
   * @throws StoreException if the store holds no file system
   */
  public static Identity load(MetadataStore store) {
    try (Transaction transaction = store.begin()) {
      Identity identity = transaction.read(KEY, Lock.NONE);
      if (identity == null) {
        Loads.requireFinished(transaction);
        throw new StoreException(
            StoreException.Kind.FATAL,
            "The store holds no file system; `tidefs up` makes one",
            null);
      }
      return identity;
    }
  }

  public Identity withDeployments(int count) {
    return new Identity(clusterId, blockPool, namespaceId, createdAt, count);
  }

  @Override
  public Id key() {
    return KEY;
  }

  @Override
  public List<Object> values() {
    return List.of(KEY.id, clusterId, blockPool, namespaceId, createdAt, deployments);
  }

  private static Identity read(Table.Values in) {
    in.integer(); // The key, which is always the same.
    return new Identity(in.text(), in.text(), in.integer(), in.number(), in.integer());
  }
}
