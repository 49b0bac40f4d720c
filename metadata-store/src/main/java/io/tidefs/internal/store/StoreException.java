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

  public Kind kind() {
    return kind;
  }
}
