package io.tidefs.internal.namenode.action;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.FunctionEntry;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an action going inside a language runtime that only calls a method.
 *
 * <p>That runtime drops the parameters of {@code /init}, so the settings come with every call. Its
 * own Gson, version 2.9, hides the one in this jar, so no code that runs here may need a newer one.
 */
public final class PlainFunction {
  // Half of the action's timeout. The runtime passes the deadline by changing its own environment,
  // which JDK 17 forbids, so that is missing or else stays at the first call's.
  private static final Duration LONGEST_RUN = Duration.ofSeconds(30);

  private final Action.Factory factory;
  private @Nullable Action action;

  PlainFunction(Action.Factory factory) {
    this.factory = factory;
  }

  public static PlainFunction ofNameNode() {
    Preloading.start();
    return new PlainFunction(
        settings -> {
          Instance instance = Instance.start(settings);
          Runtime.getRuntime().addShutdownHook(new Thread(instance::close, "tidefs-shutdown"));
          return instance;
        });
  }

  public JsonObject call(JsonObject parameters) {
    try {
      return startedWith(parameters).run(parameters, LONGEST_RUN);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The NameNode function was interrupted", e);
    }
  }

  /** A failed start is tried again, since not every runtime has its container removed for it. */
  private synchronized Action startedWith(JsonObject parameters) {
    if (action == null) {
      try {
        action = factory.start(settingsIn(parameters));
      } catch (IOException | RuntimeException e) {
        throw new IllegalStateException("The NameNode function cannot start: " + e.getMessage(), e);
      }
    }
    return action;
  }

  private static Settings settingsIn(JsonObject parameters) {
    if (!(parameters.get(FunctionEntry.SETTINGS) instanceof JsonObject given)) {
      throw new IllegalArgumentException(
          "The action needs an object as its parameter \""
              + FunctionEntry.SETTINGS
              + "\", which must not be marked init");
    }
    return Action.settingsIn(given);
  }
}
