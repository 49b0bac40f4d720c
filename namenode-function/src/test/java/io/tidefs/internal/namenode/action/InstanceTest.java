package io.tidefs.internal.namenode.action;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.settings.Settings;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class InstanceTest {
  @Test
  @Timeout(60)
  void aFailedStartLeavesNoZooKeeperClientBehind() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (ServerSocket zooKeeper = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Map<String, String> withoutStore =
          Map.of(
              Settings.ZOOKEEPER_HOSTS.name(), "127.0.0.1:" + zooKeeper.getLocalPort(),
              Settings.ZOOKEEPER_SESSION_TIMEOUT.name(), "500ms",
              Settings.PEER_SECRET.name(), "secret",
              Settings.SUPERUSER.name(), "root");

      assertThatThrownBy(() -> Instance.start(new Settings(withoutStore::get)))
          .hasMessageContaining(Settings.STORE_URL.name());

      // The first makes the client, whose own threads are named after it.
      awaitEnd("tidefs-connect", before);
      awaitEnd("SendThread", before);
    }
  }

  private static void awaitEnd(String name, Set<Thread> except) throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().contains(name) && !except.contains(thread)) {
        thread.join();
      }
    }
  }
}
