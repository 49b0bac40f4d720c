package io.tidefs.internal.store.clusterj;

import com.mysql.clusterj.DynamicObject;
import com.mysql.clusterj.Query;
import com.mysql.clusterj.Session;
import com.mysql.clusterj.query.Predicate;
import com.mysql.clusterj.query.PredicateOperand;
import com.mysql.clusterj.query.QueryDomainType;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a range from the primary key's ordered index. NDB asks only one partition if the bounds fix
 * the first column.
 */
final class Scan<R extends Row> {
  private final Session session;
  private final Mapping<R> mapping;
  private final Range<R> range;
  private final List<String> keyColumns;
  private final List<Object> partition;
  private final List<R> rows = new ArrayList<>();

  private Scan(Session session, Mapping<R> mapping, Range<R> range) {
    this.session = session;
    this.mapping = mapping;
    this.range = range;
    this.keyColumns = range.table().columns().subList(0, range.table().keyColumns());
    this.partition = range.partition() == null ? List.of() : List.of(range.partition());
  }

  static <R extends Row> List<R> of(Range<R> range, Mapping<R> mapping, Session session) {
    Scan<R> scan = new Scan<>(session, mapping, range);
    scan.run();
    return scan.rows;
  }

  private void run() {
    Key<?> after = range.after();
    while (rows.size() < range.limit()) {
      int end = Math.min(range.limit(), rows.size() + Batch.MAX_ROWS);
      readUpTo(end, after);
      if (rows.size() < end) {
        return;
      }
      after = rows.get(end - 1).key();
    }
  }

  /**
   * ClusterJ cannot bound a scan by a whole key. So after (a, b) come first the rows with that a
   * and a greater b, and then those with a greater a.
   */
  private void readUpTo(int end, @Nullable Key<?> after) {
    if (after == null) {
      query(partition, null, end);
      return;
    }
    List<Object> key = new ArrayList<>(partition);
    key.addAll(after.values().subList(partition.size(), keyColumns.size()));
    for (int column = key.size() - 1; column >= partition.size() && rows.size() < end; column--) {
      query(key.subList(0, column), key.get(column), end);
    }
  }

  /** Adds rows whose key begins with these values, and goes on with one above {@code floor}. */
  private void query(List<Object> prefix, @Nullable Object floor, int end) {
    if (!mapping.fits(prefix)) {
      return;
    }
    QueryDomainType<? extends DynamicObject> definition =
        session.getQueryBuilder().createQueryDefinition(mapping.type());
    List<Object> values = new ArrayList<>();
    List<Predicate> conditions = new ArrayList<>();
    for (int i = 0; i < prefix.size() + (floor == null ? 0 : 1); i++) {
      PredicateOperand column = definition.get(keyColumns.get(i));
      PredicateOperand parameter = definition.param(keyColumns.get(i));
      if (floor != null && i == prefix.size()) {
        conditions.add(column.greaterThan(parameter));
        values.add(mapping.bound(i, floor));
      } else {
        conditions.add(column.equal(parameter));
        values.add(mapping.require(i, prefix.get(i)));
      }
    }
    conditions.stream().reduce(Predicate::and).ifPresent(definition::where);
    Query<? extends DynamicObject> query = session.createQuery(definition);
    for (int i = 0; i < values.size(); i++) {
      query.setParameter(keyColumns.get(i), values.get(i));
    }
    query.setOrdering(Query.Ordering.ASCENDING, keyColumns.toArray(String[]::new));
    query.setLimits(0, end - rows.size());
    List<? extends DynamicObject> found = query.getResultList();
    try {
      found.forEach(row -> rows.add(mapping.read(row)));
    } finally {
      found.forEach(session::release);
    }
  }
}
