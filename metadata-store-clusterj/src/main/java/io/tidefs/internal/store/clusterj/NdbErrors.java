package io.tidefs.internal.store.clusterj;

import com.mysql.clusterj.ClusterJDatastoreException;
import com.mysql.clusterj.ClusterJUserException;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.StoreException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Sorts NDB's errors by what can be done about them. A conflict promises that nothing has happened,
 * so whatever can hide a commit's outcome has to count as an outage.
 */
final class NdbErrors {
  // Classifications.
  static final int UNCLASSIFIED = 0;
  private static final int APPLICATION = 1;
  private static final int CONSTRAINT_VIOLATION = 3;
  private static final int SCHEMA = 4;
  private static final int INSUFFICIENT_SPACE = 6;
  private static final int TIMEOUT = 10;
  private static final int UNKNOWN_RESULT = 11;

  // Codes.
  static final int NO_SUCH_ROW = 626;
  private static final int DUPLICATE_KEY = 630;
  private static final int NO_ANSWER = 4012;
  private static final int ALREADY_ABORTED = 4350;

  // ClusterJ 7.5 has a code only in its message, with the locale's marks between thousands.
  private static final Pattern CODE = Pattern.compile(", code (\\d\\D?\\d*), ");

  private NdbErrors() {}

  static StoreException classify(RuntimeException e) {
    Optional<ClusterJDatastoreException> fromNdb = fromNdb(e);
    if (fromNdb.isEmpty()) {
      // In a transaction that NDB has aborted, ClusterJ can trip over a null before it asks why.
      return e instanceof ClusterJUserException
          ? StoreException.refused(reasonOf(e), e)
          : StoreException.unavailable(reasonOf(e), e);
    }
    String reason = String.valueOf(fromNdb.get().getMessage());
    int code = codeIn(reason);
    return switch (fromNdb.get().getClassification()) {
      case CONSTRAINT_VIOLATION ->
          code == DUPLICATE_KEY
              ? StoreException.conflict(reason, e)
              : StoreException.refused(reason, e);
      case TIMEOUT ->
          code == NO_ANSWER
              ? StoreException.unavailable(reason, e)
              : StoreException.conflict(reason, e);
      case INSUFFICIENT_SPACE -> StoreException.full(reason, e);
      case APPLICATION ->
          code == ALREADY_ABORTED
              ? StoreException.unavailable(reason, e)
              : StoreException.refused(reason, e);
      default -> StoreException.unavailable(reason, e);
    };
  }

  /**
   * The cluster cuts off a node that was paused, and may give its id to another. And what a node
   * has learned of a table is wrong for good once that has been altered or restored.
   */
  static boolean needsNewConnection(RuntimeException e) {
    return fromNdb(e)
        .map(ClusterJDatastoreException::getClassification)
        .filter(kind -> kind == UNKNOWN_RESULT || kind == SCHEMA)
        .isPresent();
  }

  /** What ClusterJ would have thrown, had it minded this error of one operation. */
  static ClusterJDatastoreException ofRow(String table, int code, int classification) {
    String message =
        "NDB failed at a row of " + table + ", code " + code + ", classification " + classification;
    return new ClusterJDatastoreException(message, code, 0, 0, classification);
  }

  static StoreException ofJoining(String connectString, Throwable e) {
    if (chainOf(e).stream().anyMatch(LinkageError.class::isInstance)) {
      return new StoreException(
          StoreException.Kind.FATAL,
          "Cannot load ClusterJ. %s has to name the libndbclient of its release: %s"
              .formatted(Settings.CLUSTERJ_FILES.name(), reasonOf(e)),
          e);
    }
    return StoreException.unavailable(
        "Cannot join the cluster at %s, which needs a free [api] slot for each process: %s"
            .formatted(connectString, reasonOf(e)),
        e);
  }

  private static int codeIn(String message) {
    return CODE.matcher(message)
        .results()
        .findFirst()
        .map(code -> Integer.parseInt(code.group(1).replaceAll("\\D", "")))
        .orElse(0);
  }

  private static Optional<ClusterJDatastoreException> fromNdb(Throwable e) {
    return chainOf(e).stream()
        .filter(ClusterJDatastoreException.class::isInstance)
        .map(ClusterJDatastoreException.class::cast)
        .findFirst();
  }

  private static String reasonOf(Throwable e) {
    List<Throwable> chain = chainOf(e);
    Throwable root = chain.get(chain.size() - 1);
    return Objects.requireNonNullElse(root.getMessage(), root.toString()).replaceAll("\\s+", " ");
  }

  private static List<Throwable> chainOf(Throwable e) {
    return Stream.iterate(e, Objects::nonNull, Throwable::getCause).toList();
  }
}
