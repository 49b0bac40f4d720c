package io.tidefs.internal.store.jdbc;

import io.tidefs.internal.store.StoreException;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Set;

/**
 * Sorts the server's errors by what can be done about them. A conflict promises that nothing has
 * happened, so whatever can hide a commit's outcome has to count as an outage.
 */
final class SqlErrors {
  /**
   * Two kinds of duplicate key, a row that went while NDB was changing it, a lock timeout (also
   * NDB's deadlock), InnoDB's deadlock, and a commit that Group Replication turned down.
   */
  private static final Set<Integer> CONFLICTS = Set.of(1022, 1062, 1032, 1205, 1213, 3101);

  /**
   * Too many connections, shutdown, a failed commit and rollback, three kinds of kill, and MySQL's
   * end of a silent connection.
   */
  private static final Set<Integer> OUTAGES =
      Set.of(1040, 1053, 1180, 1181, 1317, 1927, 3169, 4031);

  /**
   * A server that has lost its cluster, in three wordings. Then NDB's errors that it calls
   * permanent, which include an unknown outcome, and its temporary ones, of which one follows a
   * commit that did happen. Last, a table that NDB has to open again after a restart.
   */
  private static final Set<Integer> NDB_OUTAGES = Set.of(157, 1015, 1030, 1296, 1297, 1412);

  /** A full disk, and a table that cannot grow, which is how InnoDB and NDB report one. */
  private static final Set<Integer> OUT_OF_SPACE = Set.of(1021, 1114);

  /** More writes than NDB's MaxDMLOperationsPerTransaction. Only the text has its code. */
  private static final String TOO_MANY_WRITES = "Got error 261 ";

  private static final String CONNECTION_STATES = "08";

  private SqlErrors() {}

  static StoreException classify(SQLException e) {
    int code = e.getErrorCode();
    String message = String.valueOf(e.getMessage());
    if (CONFLICTS.contains(code)) {
      return StoreException.conflict(message, e);
    }
    if (OUT_OF_SPACE.contains(code)) {
      return StoreException.full(message, e);
    }
    if (NDB_OUTAGES.contains(code) && message.contains(TOO_MANY_WRITES)) {
      return StoreException.refused(message, e);
    }
    if (OUTAGES.contains(code)
        || NDB_OUTAGES.contains(code)
        || e instanceof SQLTransientException
        || String.valueOf(e.getSQLState()).startsWith(CONNECTION_STATES)) {
      // The pool says only that it has no connection. Its cause says why.
      SQLException reason = e.getCause() instanceof SQLException cause ? cause : e;
      return StoreException.unavailable(String.valueOf(reason.getMessage()), e);
    }
    return StoreException.refused(message, e);
  }
}
