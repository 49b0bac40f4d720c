package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PortsTest {
  @TempDir Path directory;

  @Test
  void keepsAPortUnlessAStrangerHasTakenIt() throws IOException {
    int first = claim(Set.of());
    assertThat(claim(Set.of())).isEqualTo(first);

    int moved;
    try (ServerSocket holder = new ServerSocket(first, 1, InetAddress.getLoopbackAddress())) {
      assertThat(claim(Set.of("store"))).isEqualTo(holder.getLocalPort());
      moved = claim(Set.of());
    }

    assertThat(moved).isNotEqualTo(first);
    assertThat(claim(Set.of())).isEqualTo(moved);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "0", "70000"})
  void replacesADamagedEntry(String entry) throws IOException {
    Files.writeString(directory.resolve("ports"), "store.port=" + entry);
    assertThat(claim(Set.of())).isBetween(1024, 32_767);
  }

  private int claim(Set<String> running) throws IOException {
    return new Ports(directory.resolve("ports"), running).claim("store", "port");
  }
}
