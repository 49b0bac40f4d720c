package io.tidefs.internal.namenode.action;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.time.Duration;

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
}
