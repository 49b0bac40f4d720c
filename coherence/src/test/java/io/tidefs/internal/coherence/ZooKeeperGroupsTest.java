package io.tidefs.internal.coherence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ZooKeeperGroupsTest {
  private static final Member MEMBER = new Member("one", new Territory(1, 2), "::1", 7);

  private TestingServer server;

  @BeforeEach
  void startServer() throws Exception {
    server = TestZooKeeper.start();
  }

  @AfterEach
  void stopServer() throws IOException {
    server.close();
  }

  @Test
  void listsAMemberForAsLongAsItStays() throws IOException {
    try (ZooKeeperGroups first = connect("secret");
        ZooKeeperGroups second = connect("secret")) {
      assertThat(second.group("a").members()).isEmpty();
      Coordinator.Registration registration = first.group("a").register(MEMBER);
      assertThat(registration.renew()).isTrue();
      assertThat(second.group("a").members()).containsExactly(MEMBER);
      assertThat(second.group("b").members()).isEmpty();
      registration.cancel();
      assertThat(second.group("a").members()).isEmpty();
      assertThat(registration.renew()).isFalse();
    }
  }

  @Test
  void reportsTheTimeoutThatTheServerGranted() throws IOException {
    try (ZooKeeperGroups zooKeeper = connect("secret")) {
      assertThat(zooKeeper.group("a").register(MEMBER).timeout()).hasSeconds(10);
    }
  }

  @Test
  void aRegistrationEndsWithItsSession() throws IOException {
    Coordinator.Registration registration;
    try (ZooKeeperGroups zooKeeper = connect("secret")) {
      registration = zooKeeper.group("a").register(MEMBER);
    }
    assertThat(registration.renew()).isFalse();
  }

  @Test
  void keepsStrangersOut() throws IOException {
    try (ZooKeeperGroups owner = connect("secret");
        ZooKeeperGroups stranger = connect("guess")) {
      owner.group("a").register(MEMBER);
      assertThatThrownBy(() -> stranger.group("a").register(MEMBER)).hasMessageContaining("NoAuth");
      assertThatThrownBy(() -> stranger.group("a").members()).hasMessageContaining("NoAuth");
    }
  }

  private ZooKeeperGroups connect(String secret) {
    return ZooKeeperGroups.connect(server.getConnectString(), secret, Duration.ofMinutes(1));
  }
}
