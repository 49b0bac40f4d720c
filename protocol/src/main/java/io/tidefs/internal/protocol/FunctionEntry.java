package io.tidefs.internal.protocol;

/** The names on which the deployer and the plain function agree. */
public final class FunctionEntry {
  public static final String MAIN_CLASS = "io.tidefs.function.TideFsFunction";

  /**
   * The parameter that holds all settings. The annotation {@code final} guards only the parameters
   * that an action has, so with one each a caller could supply those that are left at the default.
   */
  public static final String SETTINGS = "settings";

  private FunctionEntry() {}
}
