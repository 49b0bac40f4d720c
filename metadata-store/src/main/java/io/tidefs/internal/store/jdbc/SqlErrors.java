package io.tidefs.internal.store.jdbc;

import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.StoreException.Kind;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Set;

/** Sorts the server's errors by what can be done about them. */
final class SqlErrors {
  /** Two kinds of duplicate key, a lock timeout (also NDB's deadlock), and InnoDB's deadlock. */
  private static final Set<Integer> CONFLICTS = Set.of(1022, 1062, 1205, 1213);

  /** Too many connections, shutdown, a failed commit, NDB's own errors, and two kinds of kill. */
  private static final Set<Integer> OUTAGES = Set.of(1040, 1053, 1180, 1296, 1297, 1317, 1927);

  /** A full disk, and a table that cannot grow, which is how InnoDB and NDB report one. */
  private static final Set<Integer> OUT_OF_SPACE = Set.of(1021, 1114);

  private static final String CONNECTION_STATES = "08";

  private SqlErrors() {}

  static StoreException classify(SQLException e) {
    if (CONFLICTS.contains(e.getErrorCode())) {
      return new StoreException(
          Kind.CONFLICT, "Another transaction was in the way: " + e.getMessage(), e);
    }
    if (OUT_OF_SPACE.contains(e.getErrorCode())) {
      // Someone has to make room, so the caller should hear of it now and not after its retries.
      return new StoreException(
          Kind.FATAL, "The store has no space left; its disk may be full: " + e.getMessage(), e);
    }
    if (OUTAGES.contains(e.getErrorCode())
        || e instanceof SQLTransientException
        || String.valueOf(e.getSQLState()).startsWith(CONNECTION_STATES)) {
      // The pool says only that it has no connection. Its cause says why.
      SQLException reason = e.getCause() instanceof SQLException cause ? cause : e;
      return new StoreException(
          Kind.UNAVAILABLE, "The store is unavailable: " + reason.getMessage(), e);
    }
    return new StoreException(Kind.FATAL, "The store refused: " + e.getMessage(), e);
  }
}
