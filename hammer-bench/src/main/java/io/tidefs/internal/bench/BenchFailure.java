package io.tidefs.internal.bench;

/** Ends a run. Its message is all that the user is shown. */
public final class BenchFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BenchFailure(String message) {
    super(message);
  }

  public BenchFailure(String message, Throwable cause) {
    super(message, cause);
  }

  /** The failure's message, followed by those of whatever then failed in cleaning up. */
  public static String describe(Throwable failure) {
    StringBuilder text = new StringBuilder(headline(failure));
    for (Throwable later : failure.getSuppressed()) {
      text.append("\nthen: ").append(describe(later));
    }
    return text.toString();
  }

  private static String headline(Throwable failure) {
    if (failure instanceof InterruptedException) {
      return "interrupted";
    }
    return failure instanceof BenchFailure
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }
}
