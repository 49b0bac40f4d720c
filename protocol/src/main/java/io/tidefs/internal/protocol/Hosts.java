package io.tidefs.internal.protocol;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;

/** Finds an address at which other processes can reach this one. */
public final class Hosts {
  private Hosts() {}

  /**
   * The configured host, or if that is empty the local address that routes to a service which the
   * others use too. With everything on loopback, that is loopback.
   */
  public static InetAddress configuredOrFacing(String configured, String serviceHost)
      throws IOException {
    if (!configured.isEmpty()) {
      return InetAddress.getByName(configured);
    }
    // Connecting a datagram socket picks a route and sends nothing.
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(new InetSocketAddress(InetAddress.getByName(serviceHost), 1));
      return probe.getLocalAddress();
    }
  }

  /** A host or host:port with the name replaced by its IP address, if it has one. */
  public static String byAddress(String entry) {
    String host = entry.replaceFirst(":\\d+$", "");
    try {
      return host.isEmpty()
          ? entry
          : InetAddress.getByName(host).getHostAddress() + entry.substring(host.length());
    } catch (UnknownHostException e) {
      return entry;
    }
  }
}
