package io.tidefs.internal.cli.service;

import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.zookeeper.server.quorum.QuorumPeerMain;

/**
 * Runs a stock ZooKeeper server with the settings in the file that its argument names. It finds its
 * number by its host's name, so all servers of an ensemble can share one file.
 */
public final class ZooKeeperMain {
  private static final String SERVER = "server.";

  private ZooKeeperMain() {}

  public static void main(String[] args) throws IOException {
    Path config = prepare(SettingsFile.read(Path.of(args[0])));
    QuorumPeerMain.main(new String[] {config.toString()});
  }

  /** Writes the two files that ZooKeeper starts from, and returns its configuration file. */
  static Path prepare(Map<String, String> settings) throws IOException {
    String dataDir = settings.get("dataDir");
    if (dataDir == null) {
      throw new IOException("The setting dataDir is missing");
    }
    Path data = Files.createDirectories(Path.of(dataDir));
    String host = new Settings(settings::get).get(Settings.ZOOKEEPER_OWN_HOST);
    if (!host.isEmpty()) {
      Files.writeString(data.resolve("myid"), numberOf(host, settings) + "\n");
    }
    return Files.writeString(data.resolve("zoo.cfg"), PropertiesText.of(settings));
  }

  private static String numberOf(String host, Map<String, String> settings) throws IOException {
    for (var setting : settings.entrySet()) {
      if (setting.getKey().startsWith(SERVER) && setting.getValue().startsWith(host + ":")) {
        return setting.getKey().substring(SERVER.length());
      }
    }
    throw new IOException(
        Settings.ZOOKEEPER_OWN_HOST.name() + " is " + host + ", but no server.N is on that host");
  }
}
