package io.tidefs.internal.store.jdbc;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.LockOrder;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Runs;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One pooled connection. Each method is one round trip. */
final class JdbcTransaction implements Transaction {
  private static final Logger LOG = LoggerFactory.getLogger(JdbcTransaction.class);

  private static final Comparator<Change> BY_STATEMENT =
      Comparator.<Change, String>comparing(change -> change.key().table().name())
          .thenComparing(change -> change.getClass().getName())
          .thenComparing(Change::key, Key.ORDER);

  private final Connection connection;
  private final Server server;
  private final LockOrder lockOrder;

  /** Why a rollback failed. The pool would give later calls an error that does not say. */
  private @Nullable SQLException lost;

  private boolean endsIfSilent;

  JdbcTransaction(Connection connection, Server server, LockOrder lockOrder) {
    this.connection = connection;
    this.server = server;
    this.lockOrder = lockOrder;
  }

  @Override
  public Map<Key<?>, Row> read(List<Read> reads) {
    return reads.isEmpty() ? Map.of() : lockOrder.read(reads, this::readInSteps);
  }

  private Map<Key<?>, Row> readInSteps(List<List<Read>> steps) {
    Script script = new Script(server);
    for (List<Read> step : steps) {
      Read first = step.get(0);
      script.select(
          first.key().table(), step.stream().<Key<?>>map(Read::key).toList(), first.lock());
    }
    if (steps.stream().anyMatch(step -> step.get(0).lock() != Lock.NONE)) {
      watchForSilence(script, true);
    }
    Map<Key<?>, Row> found = new HashMap<>();
    execute(script).forEach(rows -> rows.forEach(row -> found.put(row.key(), row)));
    return found;
  }

  @Override
  public <R extends Row> List<R> scan(Range<R> range) {
    return scanAll(List.of(range)).get(0);
  }

  @Override
  public <R extends Row> List<List<R>> scanAll(List<Range<R>> ranges) {
    if (ranges.isEmpty()) {
      return List.of();
    }
    Script script = new Script(server);
    ranges.forEach(script::scan);
    if (ranges.stream().anyMatch(script::locks)) {
      watchForSilence(script, true);
    }
    Class<R> type = ranges.get(0).table().type();
    return execute(script).stream().map(rows -> rows.stream().map(type::cast).toList()).toList();
  }

  @Override
  public void commit(Collection<Change> changes) {
    List<Change> sorted = new ArrayList<>(changes);
    sorted.sort(BY_STATEMENT);
    Script script = new Script(server);
    watchForSilence(script, false);
    Runs.of(sorted, change -> List.of(change.key().table().name(), change.getClass()))
        .forEach(run -> write(script, run));
    script.commit();
    execute(script);
  }

  @Override
  public void rollback() {
    try {
      if (endsIfSilent) {
        Script script = new Script(server);
        script.rollback();
        watchForSilence(script, false);
        try (PreparedStatement statement = script.prepare(connection)) {
          statement.execute();
        }
      } else {
        connection.rollback();
      }
    } catch (SQLException e) {
      lost = lost != null ? lost : e;
      LOG.debug("The connection is gone, and its locks with it", e);
    }
  }

  @Override
  public void close() {
    if (endsIfSilent) {
      rollback();
    }
    try {
      // The pool rolls back what is still open.
      connection.close();
    } catch (SQLException e) {
      LOG.debug("The connection is gone, and its locks with it", e);
    }
  }

  private void watchForSilence(Script script, boolean wanted) {
    if (wanted != endsIfSilent && !server.endsIdleTransactions()) {
      script.endIfSilent(wanted);
      endsIfSilent = wanted;
    }
  }

  private static void write(Script script, List<Change> alike) {
    Change first = alike.get(0);
    Table<?> table = first.key().table();
    if (first instanceof Change.Insert) {
      script.insert(table, alike.stream().map(change -> ((Change.Insert) change).row()).toList());
    } else if (first instanceof Change.Put) {
      script.put(table, alike.stream().map(change -> ((Change.Put) change).row()).toList());
    } else {
      script.delete(table, alike.stream().<Key<?>>map(Change::key).toList());
    }
  }

  /** Returns the rows of each SELECT. */
  private List<List<Row>> execute(Script script) {
    if (lost != null) {
      throw StoreException.unavailable(String.valueOf(lost.getMessage()), lost);
    }
    try (PreparedStatement statement = script.prepare(connection)) {
      statement.execute();
      List<List<Row>> selections = new ArrayList<>();
      for (Table<?> table : script.selected()) {
        List<Row> rows = new ArrayList<>();
        try (ResultSet results = statement.getResultSet()) {
          while (results.next()) {
            rows.add(table.reader().apply(new Columns(results)));
          }
        }
        selections.add(rows);
        statement.getMoreResults();
      }
      return selections;
    } catch (SQLException e) {
      // NDB has dropped the whole transaction by now, and InnoDB perhaps only the statement.
      rollback();
      throw SqlErrors.classify(e);
    }
  }
}
