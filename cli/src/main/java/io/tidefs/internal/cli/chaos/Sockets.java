package io.tidefs.internal.cli.chaos;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The established TCP connections of this machine at one moment, as {@code /proc} shows them. */
final class Sockets {
  private static final Pattern SOCKET = Pattern.compile("socket:\\[(\\d+)]");
  private static final String ESTABLISHED = "01";
  private static final String IPV4_IN_IPV6 = "0000000000000000FFFF0000";

  // Fields of /proc/net/tcp.
  private static final int LOCAL = 1;
  private static final int REMOTE = 2;
  private static final int STATE = 3;
  private static final int INODE = 9;

  /** A socket as one process holds it. */
  record End(long pid, int descriptor, long inode) {}

  /** For the inode of each socket whose other end is on this machine, the inode of that end. */
  private final Map<Long, Long> opposites = new HashMap<>();

  Sockets() throws IOException {
    Map<List<String>, Long> byAddresses = new HashMap<>();
    for (String line : tableLines()) {
      String[] fields = line.strip().split(" +", -1);
      if (fields[STATE].equals(ESTABLISHED)) {
        byAddresses.put(
            List.of(asIpv4(fields[LOCAL]), asIpv4(fields[REMOTE])), Long.valueOf(fields[INODE]));
      }
    }
    byAddresses.forEach(
        (addresses, inode) -> {
          Long opposite = byAddresses.get(List.of(addresses.get(1), addresses.get(0)));
          if (opposite != null) {
            opposites.put(inode, opposite);
          }
        });
  }

  private static List<String> tableLines() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("/proc/net/tcp")));
    Path ipv6 = Path.of("/proc/net/tcp6");
    if (Files.exists(ipv6)) {
      lines.addAll(Files.readAllLines(ipv6));
    }
    return lines;
  }

  /** The two ends of one connection may be sockets of different families. */
  private static String asIpv4(String address) {
    return address.startsWith(IPV4_IN_IPV6) ? address.substring(IPV4_IN_IPV6.length()) : address;
  }

  /** The first process's ends of its connections with the second. */
  List<End> between(long pid, long otherPid) throws IOException {
    Set<Long> others = heldBy(otherPid).stream().map(End::inode).collect(Collectors.toSet());
    return heldBy(pid).stream().filter(end -> others.contains(opposites.get(end.inode()))).toList();
  }

  /** None if the process has ended, or hides its files as one that is ending does. */
  static List<End> heldBy(long pid) throws IOException {
    List<End> ends = new ArrayList<>();
    try (DirectoryStream<Path> open = Files.newDirectoryStream(descriptors(pid))) {
      for (Path link : open) {
        int descriptor = Integer.parseInt(link.getFileName().toString());
        inodeOf(pid, descriptor).ifPresent(inode -> ends.add(new End(pid, descriptor, inode)));
      }
      return ends;
    } catch (FileSystemException | DirectoryIteratorException gone) {
      return List.of();
    }
  }

  /** Empty if the descriptor is closed or is not a socket. */
  static Optional<Long> inodeOf(long pid, int descriptor) {
    try {
      Path target = Files.readSymbolicLink(descriptors(pid).resolve(Integer.toString(descriptor)));
      Matcher socket = SOCKET.matcher(target.toString());
      return socket.matches() ? Optional.of(Long.valueOf(socket.group(1))) : Optional.empty();
    } catch (IOException closed) {
      return Optional.empty();
    }
  }

  private static Path descriptors(long pid) {
    return Path.of("/proc", Long.toString(pid), "fd");
  }
}
