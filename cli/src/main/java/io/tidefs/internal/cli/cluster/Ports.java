package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.cli.service.PropertiesText;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** The services' ports on loopback: remembered, and picked anew when someone else has taken one. */
final class Ports {
  static final String HOST = "127.0.0.1";

  // Below the range that Linux gives to outgoing connections, which could take a port at any time.
  private static final int LOWEST = 12_000;
  private static final int HIGHEST = 32_000;
  private static final int MAX_PICKS = 1000;

  private final Path file;
  private final Set<String> running;
  private final Map<String, String> ports;

  /**
   * Reads the remembered ports.
   *
   * @param running the services that hold their ports themselves
   */
  Ports(Path file, Set<String> running) throws IOException {
    this.file = file;
    this.running = running;
    this.ports = PropertiesText.read(file);
  }

  int claim(String service, String purpose) throws IOException {
    String key = service + "." + purpose;
    String text = ports.getOrDefault(key, "");
    int remembered = text.matches("\\d{1,5}") ? Integer.parseInt(text) : 0;
    boolean valid = remembered > 0 && remembered <= 65_535;
    if (valid && (running.contains(service) || isFree(remembered))) {
      return remembered;
    }
    for (int pick = 0; pick < MAX_PICKS; pick++) {
      int port = ThreadLocalRandom.current().nextInt(LOWEST, HIGHEST);
      if (!ports.containsValue(Integer.toString(port)) && isFree(port)) {
        ports.put(key, Integer.toString(port));
        PrivateFiles.write(file, PropertiesText.of(ports));
        return port;
      }
    }
    throw new ClusterException("Found no free port on " + HOST + " for the " + service + ".");
  }

  static String address(int port) {
    return HOST + ":" + port;
  }

  private static boolean isFree(int port) throws IOException {
    try {
      new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
      return true;
    } catch (BindException taken) {
      return false;
    }
  }
}
