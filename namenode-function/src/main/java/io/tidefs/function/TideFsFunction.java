package io.tidefs.function;

import com.google.gson.JsonObject;
import io.tidefs.internal.namenode.action.PlainFunction;

/** The NameNode as a function of Apache OpenWhisk's Java runtime, which has to be on JDK 17. */
public final class TideFsFunction {
  private static final PlainFunction FUNCTION = PlainFunction.ofNameNode();

  private TideFsFunction() {}

  /**
   * Answers one invocation by a TideFS client. The first starts the instance, which lives on
   * between invocations.
   *
   * @param parameters the client's payload, and the action's own parameter {@code settings}: an
   *     object with the function's settings by name
   * @throws IllegalStateException if the instance cannot start
   */
  public static JsonObject main(JsonObject parameters) {
    return FUNCTION.call(parameters);
  }
}
