package io.tidefs.internal.namenode.rules;

/** Ends a run of an operation that needs more than its {@link Rows} have. It is no error. */
public final class NotAtHand extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NotAtHand() {
    super(null, null, false, false);
  }
}
