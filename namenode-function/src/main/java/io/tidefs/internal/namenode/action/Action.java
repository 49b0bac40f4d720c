package io.tidefs.internal.namenode.action;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.tidefs.internal.protocol.settings.Catalogue;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** What runs behind {@code /run}. */
interface Action extends AutoCloseable {
  /** Returns the activation's result, within the time given. Called by many threads at once. */
  JsonObject run(JsonObject parameters, Duration timeLeft) throws InterruptedException;

  @Override
  void close();

  /** Starts an action from the parameters of {@code /init}. */
  @FunctionalInterface
  interface Factory {
    Action start(Settings settings) throws IOException;
  }

  /** As {@link Catalogue#check}, for the parameters that a platform has given. */
  static Settings settingsIn(JsonObject parameters) {
    Map<String, String> given = new HashMap<>();
    for (String name : parameters.keySet()) {
      if (parameters.get(name) instanceof JsonPrimitive text) {
        given.put(name, text.getAsString());
      }
    }
    return Catalogue.check(given);
  }
}
