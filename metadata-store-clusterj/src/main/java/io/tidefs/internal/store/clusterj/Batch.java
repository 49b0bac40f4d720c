package io.tidefs.internal.store.clusterj;

import com.mysql.clusterj.ClusterJDatastoreException;
import com.mysql.clusterj.DynamicObject;
import com.mysql.clusterj.Session;
import com.mysql.clusterj.core.store.Operation;
import com.mysql.clusterj.tie.NdbRecordSmartValueHandlerImpl;
import io.tidefs.internal.store.StoreException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/** Operations on single rows that go to the data nodes together. */
final class Batch implements AutoCloseable {
  /** Each row has a native buffer as wide as its table, however little it holds. */
  static final int MAX_ROWS = 256;

  // To ClusterJ a read that failed found nothing, and a delete that failed is no error. Neither
  // ends the transaction. Only the operation behind a row knows better, and no method returns it.
  private static final Field OPERATION = operationField();

  private final Session session;
  private final List<DynamicObject> rows = new ArrayList<>();

  Batch(Session session) {
    this.session = session;
  }

  /** A row with these first values, on which the caller has to define one operation. */
  DynamicObject add(Mapping<?> mapping, List<Object> values) {
    DynamicObject row = session.newInstance(mapping.type());
    rows.add(row);
    mapping.fill(row, values);
    return row;
  }

  /** Runs the operations, and throws if one has failed for any reason but an absent row. */
  void flush() {
    try {
      session.flush();
    } catch (ClusterJDatastoreException e) {
      if (e.getClassification() == NdbErrors.UNCLASSIFIED) {
        rows.forEach(Batch::check);
      }
      throw e;
    }
    rows.forEach(Batch::check);
  }

  @Override
  public void close() {
    rows.forEach(session::release);
  }

  private static void check(DynamicObject row) {
    if (Boolean.TRUE.equals(row.found())) {
      return;
    }
    Operation operation;
    try {
      operation = (Operation) OPERATION.get(row.delegate());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    int code = operation.getErrorCode();
    if (code != 0 && code != NdbErrors.NO_SUCH_ROW) {
      throw NdbErrors.ofRow(row.table(), code, operation.getClassification());
    }
  }

  private static Field operationField() {
    try {
      Field field = NdbRecordSmartValueHandlerImpl.class.getDeclaredField("operation");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw StoreException.refused("This release of ClusterJ hides the errors of reads", e);
    }
  }
}
