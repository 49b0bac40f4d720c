package io.tidefs.internal.namenode.action;

import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;

/** The process inside an action's container. */
public final class ActionMain {
  private ActionMain() {}

  public static void main(String[] args) throws IOException {
    Preloading.start();
    Settings environment = new Settings(System::getenv);
    ActionServer server =
        ActionServer.start(
            environment.get(Settings.ACTION_ADDRESS),
            environment.get(Settings.ACTION_TOKEN),
            Instance::start);
    Runtime.getRuntime().addShutdownHook(new Thread(server::close, "tidefs-shutdown"));
  }
}
