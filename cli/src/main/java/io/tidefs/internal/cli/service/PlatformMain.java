package io.tidefs.internal.cli.service;

import io.tidefs.internal.platform.LocalPlatform;
import java.nio.file.Path;

/** Runs the local platform with the {@link PlatformSettings} that its argument names. */
public final class PlatformMain {
  private PlatformMain() {}

  public static void main(String[] args) {
    ServiceProcess.serve(
        () -> LocalPlatform.start(PlatformSettings.parse(PropertiesText.read(Path.of(args[0])))));
  }
}
