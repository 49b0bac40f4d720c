package io.tidefs.internal.store.clusterj;

import io.tidefs.internal.store.LockOrder;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.jdbc.Migrations;
import java.util.concurrent.locks.ReentrantLock;

/** Keeps this process a node of the cluster, and joins anew when it has been cut off. */
final class ClusterjStore implements MetadataStore {
  private final ApiNode.Address address;
  private final int sessions;
  private final LockOrder lockOrder = LockOrder.ofNdb(System::nanoTime);
  private final ReentrantLock joining = new ReentrantLock();
  private volatile ApiNode node;
  private boolean closed;

  ClusterjStore(ApiNode.Address address, int sessions) {
    this.address = address;
    this.sessions = sessions;
    this.node = join(address, sessions);
  }

  @Override
  public Transaction begin() {
    return new ClusterjTransaction(node.isLeaving() ? rejoin() : node, lockOrder);
  }

  /** It can take many seconds, which only one caller should spend. */
  private ApiNode rejoin() {
    if (!joining.tryLock()) {
      throw StoreException.unavailable("This process is joining the cluster again", null);
    }
    try {
      if (closed) {
        throw StoreException.unavailable("It has been closed", null);
      }
      if (node.isLeaving()) {
        node = join(address, sessions);
      }
      return node;
    } finally {
      joining.unlock();
    }
  }

  private static ApiNode join(ApiNode.Address address, int sessions) {
    ApiNode node = ApiNode.join(address, sessions);
    try (Transaction transaction = new ClusterjTransaction(node, LockOrder.KEPT)) {
      Migrations.requireCurrent(Format.highestIn(transaction));
      return node;
    } catch (RuntimeException e) {
      node.leave();
      throw e;
    }
  }

  @Override
  public void close() {
    joining.lock();
    try {
      closed = true;
      node.leave();
    } finally {
      joining.unlock();
    }
  }
}
