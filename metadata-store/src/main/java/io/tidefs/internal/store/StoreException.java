package io.tidefs.internal.store;

import org.jspecify.annotations.Nullable;

/** The store failed, and the transaction is over. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Kind kind;

  /** What the caller can do about it. */
  public enum Kind {
    /** Another transaction was in the way. Nothing happened; start again. */
    CONFLICT,
    /** The store is away or overloaded. A commit may have happened. Try again later. */
    UNAVAILABLE,
    /** Trying again will not help. */
    FATAL
  }

  public StoreException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public static StoreException fatal(String message) {
    return new StoreException(Kind.FATAL, message, null);
  }

  public static StoreException refused(String reason, @Nullable Throwable cause) {
    return new StoreException(Kind.FATAL, "The store refused: " + reason, cause);
  }

  /** Someone has to make room, so the caller should hear of it now and not after its retries. */
  public static StoreException full(String reason, @Nullable Throwable cause) {
    return new StoreException(
        Kind.FATAL,
        "The store has no space left; its disk or NDB's memory may be full: " + reason,
        cause);
  }

  public static StoreException conflict(String reason, @Nullable Throwable cause) {
    return new StoreException(
        Kind.CONFLICT, "Another transaction was in the way: " + reason, cause);
  }

  public static StoreException unavailable(String reason, @Nullable Throwable cause) {
    return new StoreException(Kind.UNAVAILABLE, "The store is unavailable: " + reason, cause);
  }

  public Kind kind() {
    return kind;
  }
}
