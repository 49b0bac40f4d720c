package io.tidefs.internal.cli.service;

import io.tidefs.internal.platform.LocalPlatform;
import java.nio.file.Path;
import java.util.Map;

/** Runs the local platform with the {@link PlatformSettings} that its argument names. */
public final class PlatformMain {
  private PlatformMain() {}

  public static void main(String[] args) {
    ServiceProcess.serve(
        () -> {
          Map<String, String> values = PropertiesText.read(Path.of(args[0]));
          return LocalPlatform.start(
              PlatformSettings.parse(values), PlatformSettings.actions(values).definitions());
        });
  }
}
