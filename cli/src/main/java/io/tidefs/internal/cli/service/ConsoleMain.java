package io.tidefs.internal.cli.service;

import io.tidefs.internal.console.Console;
import io.tidefs.internal.protocol.settings.Settings;
import java.nio.file.Path;

/** Runs the console with the settings in the file that its argument names. */
public final class ConsoleMain {
  private ConsoleMain() {}

  public static void main(String[] args) {
    ServiceProcess.serve(
        () -> Console.start(new Settings(SettingsFile.read(Path.of(args[0]))::get)));
  }
}
