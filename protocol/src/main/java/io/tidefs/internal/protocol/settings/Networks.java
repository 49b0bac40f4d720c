package io.tidefs.internal.protocol.settings;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The addresses that may be dialled at another's request. Only literal addresses are taken, so no
 * name is looked up and none can change its meaning between the check and the dialling.
 */
public final class Networks {
  public static final String LOOPBACK = "127.0.0.0/8,::1/128";
  static final String PRIVATE = "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,fc00::/7";

  // No leading zeros, which some read as octal.
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern IPV4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");

  // A zone names an interface of the other machine, and means nothing here.
  private static final Pattern IPV6 =
      Pattern.compile("(\\p{XDigit}{0,4}:[\\p{XDigit}:.]{1,44})(?:%[\\w.-]{1,16})?");
  private static final Pattern CIDR = Pattern.compile("([^/%]+)/(\\d{1,3})");

  /** Wildcard, link-local, multicast and broadcast addresses. */
  private static final Networks NEVER =
      parse("0.0.0.0/8,169.254.0.0/16,224.0.0.0/4,255.255.255.255/32,::/128,fe80::/10,ff00::/8");

  private record Block(BigInteger base, int addressBytes, int hostBits) {
    boolean contains(byte[] address) {
      return address.length == addressBytes
          && new BigInteger(1, address).xor(base).bitLength() <= hostBits;
    }
  }

  private final List<Block> blocks;

  private Networks(List<Block> blocks) {
    this.blocks = blocks;
  }

  /** Parses CIDR blocks with commas between them. An empty text allows nothing. */
  public static Networks parse(String text) {
    return new Networks(
        text.isBlank()
            ? List.of()
            : Stream.of(text.split(",", -1)).map(block -> blockOf(block.strip())).toList());
  }

  /**
   * Returns the address to dial.
   *
   * @throws IllegalArgumentException saying why the host must not be dialled
   */
  public InetAddress admit(String host) {
    InetAddress address =
        literal(host).orElseThrow(() -> new IllegalArgumentException("it is not an IP address"));
    if (NEVER.contain(address)) {
      throw new IllegalArgumentException("it is a link-local, multicast or wildcard address");
    }
    if (!contain(address)) {
      throw new IllegalArgumentException("it is outside the allowed networks");
    }
    return address;
  }

  private boolean contain(InetAddress address) {
    byte[] bytes = address.getAddress();
    return blocks.stream().anyMatch(block -> block.contains(bytes));
  }

  private static Block blockOf(String text) {
    Matcher parts = CIDR.matcher(text);
    Optional<InetAddress> address = parts.matches() ? literal(parts.group(1)) : Optional.empty();
    if (address.isPresent()) {
      byte[] bytes = address.get().getAddress();
      BigInteger base = new BigInteger(1, bytes);
      int hostBits = bytes.length * Byte.SIZE - Integer.parseInt(parts.group(2));
      // Bits set beyond the prefix suggest a slip, which could allow far more than was meant.
      if (hostBits >= 0 && base.shiftRight(hostBits).shiftLeft(hostBits).equals(base)) {
        return new Block(base, bytes.length, hostBits);
      }
    }
    throw Setting.expected("networks such as 10.1.0.0/16 or fd00::/8", text);
  }

  /** An IPv4 address in IPv6 form comes back as IPv4. */
  private static Optional<InetAddress> literal(String text) {
    Matcher ipv6 = IPV6.matcher(text);
    try {
      if (ipv6.matches()) {
        // The brackets keep the JDK from trying it as a name.
        return Optional.of(InetAddress.getByName("[" + ipv6.group(1) + "]"));
      }
      return IPV4.matcher(text).matches()
          ? Optional.of(InetAddress.getByName(text))
          : Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }
}
