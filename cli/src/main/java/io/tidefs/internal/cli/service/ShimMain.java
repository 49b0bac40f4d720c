package io.tidefs.internal.cli.service;

import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.shim.Shim;
import java.nio.file.Path;

/** Runs the DataNode shim with the settings in the file that its argument names. */
public final class ShimMain {
  private ShimMain() {}

  public static void main(String[] args) {
    ServiceProcess.serve(() -> Shim.start(new Settings(SettingsFile.read(Path.of(args[0]))::get)));
  }
}
