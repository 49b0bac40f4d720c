package io.tidefs.internal.cli;

import io.tidefs.internal.cli.service.SettingsFile;
import io.tidefs.internal.fsck.Fsck;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The file system that a settings file describes. Its DataNodes' disks are out of reach. */
record RemoteFsckTarget(Path file, boolean repair) implements Fsck.Target {
  @Override
  public Settings settings() throws IOException {
    Settings settings = new Settings(SettingsFile.read(file)::get);
    try {
      List.of(Settings.STORE_URL, Settings.SUPERUSER).forEach(settings::get);
      if (repair) {
        List.of(Settings.ZOOKEEPER_HOSTS, Settings.ZOOKEEPER_SESSION_TIMEOUT, Settings.PEER_SECRET)
            .forEach(settings::get);
      }
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    return settings;
  }

  @Override
  public List<Path> datanodeDirectories() {
    return List.of();
  }
}
