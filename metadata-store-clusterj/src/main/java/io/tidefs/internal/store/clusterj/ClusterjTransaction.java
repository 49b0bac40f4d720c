package io.tidefs.internal.store.clusterj;

import com.mysql.clusterj.ClusterJException;
import com.mysql.clusterj.DynamicObject;
import com.mysql.clusterj.LockMode;
import com.mysql.clusterj.Session;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.LockOrder;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Runs;
import io.tidefs.internal.store.Transaction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One session. A transaction is coordinated by the data node that has the first row it touches:
 * ClusterJ takes that hint from a key by itself, and is given it for a scan.
 */
final class ClusterjTransaction implements Transaction {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterjTransaction.class);

  private final ApiNode node;
  private final Session session;
  private final LockOrder lockOrder;
  private boolean closed;

  ClusterjTransaction(ApiNode node, LockOrder lockOrder) {
    this.node = node;
    this.session = node.lend();
    this.lockOrder = lockOrder;
  }

  @Override
  public Map<Key<?>, Row> read(List<Read> reads) {
    return reads.isEmpty() ? Map.of() : attempt(() -> lockOrder.read(reads, this::readInSteps));
  }

  private Map<Key<?>, Row> readInSteps(List<List<Read>> steps) {
    Map<Key<?>, Row> found = new HashMap<>();
    for (List<Read> step : steps) {
      Runs.ofAtMost(Batch.MAX_ROWS, step).forEach(alike -> readTogether(alike, found));
    }
    return found;
  }

  private void readTogether(List<Read> alike, Map<Key<?>, Row> found) {
    Mapping<?> mapping = mappingOf(alike.get(0).key());
    use(alike.get(0).lock());
    try (Batch batch = new Batch(session)) {
      List<DynamicObject> objects = new ArrayList<>();
      for (Read read : alike) {
        List<Object> key = read.key().values();
        if (mapping.fits(key)) {
          objects.add(session.load(batch.add(mapping, key)));
        }
      }
      batch.flush();
      objects.stream()
          .filter(DynamicObject::found)
          .map(mapping::read)
          .forEach(row -> found.put(row.key(), row));
    }
  }

  @Override
  public <R extends Row> List<R> scan(Range<R> range) {
    boolean first = !isActive();
    return attempt(
        () -> {
          Mapping<R> mapping = node.mapping(range.table(), session);
          Object partition = range.partition();
          if (first && partition != null && mapping.fits(List.of(partition))) {
            session.setPartitionKey(mapping.type(), mapping.keyBeginningWith(partition));
          }
          use(range.settled() ? Lock.SHARED : Lock.NONE);
          return Scan.of(range, mapping, session);
        });
  }

  @Override
  public void commit(Collection<Change> changes) {
    attempt(
        () -> {
          write(changes);
          return changes;
        });
  }

  private void write(Collection<Change> changes) {
    List<Change> sorted = new ArrayList<>(changes);
    sorted.sort(
        Comparator.<Change, Boolean>comparing(change -> change.row() != null)
            .thenComparing(Change::key, Key.ORDER));
    List<List<Change>> parts = Runs.ofAtMost(Batch.MAX_ROWS, sorted);
    for (int i = 0; i < parts.size(); i++) {
      try (Batch batch = new Batch(session)) {
        parts.get(i).forEach(change -> define(change, batch));
        // Sent with the commit, the deletion of an absent row would abort it.
        if (i == parts.size() - 1 && parts.get(i).get(0).row() != null) {
          session.currentTransaction().commit();
          return;
        }
        batch.flush();
      }
    }
    session.currentTransaction().commit();
  }

  private void define(Change change, Batch batch) {
    Mapping<?> mapping = mappingOf(change.key());
    if (change instanceof Change.Insert insert) {
      session.makePersistent(batch.add(mapping, insert.row().values()));
    } else if (change instanceof Change.Put put) {
      session.savePersistent(batch.add(mapping, put.row().values()));
    } else if (mapping.fits(change.key().values())) {
      session.deletePersistent(batch.add(mapping, change.key().values()));
    }
  }

  @Override
  public void rollback() {
    try {
      if (!closed && isActive()) {
        session.currentTransaction().rollback();
      }
    } catch (ClusterJException e) {
      LOG.debug("The transaction is gone, and its locks with it", e);
    }
  }

  @Override
  public void close() {
    if (!closed) {
      rollback();
      closed = true;
      node.takeBack(session);
    }
  }

  /** Runs within a transaction, and ends that if it fails, which ClusterJ does not always do. */
  private <T> T attempt(Supplier<T> work) {
    if (closed) {
      throw new IllegalStateException("Another transaction may have the session by now");
    }
    try {
      if (!isActive()) {
        session.currentTransaction().begin();
      }
      return work.get();
    } catch (ClusterJException e) {
      rollback();
      throw node.failure(e);
    } catch (RuntimeException e) {
      rollback();
      throw e;
    }
  }

  private boolean isActive() {
    return session.currentTransaction().isActive();
  }

  /** A session keeps its mode from one transaction to the next, so every read sets it. */
  private void use(Lock lock) {
    session.setLockMode(
        switch (lock) {
          case NONE -> LockMode.READ_COMMITTED;
          case SHARED -> LockMode.SHARED;
          case EXCLUSIVE -> LockMode.EXCLUSIVE;
        });
  }

  private Mapping<?> mappingOf(Key<?> key) {
    return node.mapping(key.table(), session);
  }
}
