package io.tidefs.internal.coherence;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.wire.Fuzz;
import java.io.IOException;
import java.time.Duration;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.ZooDefs.Ids;
import org.apache.zookeeper.ZooKeeper;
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

  @Test
  void aNameThatCannotBeReadIsReportedAndNeverSkipped() throws Exception {
    try (ZooKeeperGroups zooKeeper = connect("secret")) {
      Coordinator group = zooKeeper.group("a");
      group.register(MEMBER);
      Inboxes inboxes = zooKeeper.inboxes("a");
      ZooKeeper session = inboxes.session().orElseThrow();
      byte[] valid = session.getChildren(inboxes.root(), false).get(0).getBytes(US_ASCII);
      Fuzz fuzz = new Fuzz(1);
      for (int i = 0; i < 60; i++) {
        String name = new String(fuzz.damage(valid), US_ASCII).replaceAll("[^!-.0-~]", "_") + "x";
        String path = inboxes.root() + "/" + name;
        session.create(path, null, Ids.CREATOR_ALL_ACL, CreateMode.EPHEMERAL);
        try {
          // A name that is damaged only in its sequence number still names the same member.
          assertThat(group.members()).hasSize(name.startsWith(nameOf(valid)) ? 1 : 2);
        } catch (IOException e) {
          assertThat(e).hasMessageContaining("names no member");
        }
        session.delete(path, -1);
      }
      assertThat(group.members()).containsExactly(MEMBER);
    }
  }

  private static String nameOf(byte[] node) {
    return new String(node, US_ASCII).replaceAll("\\d+$", "");
  }

  private ZooKeeperGroups connect(String secret) {
    return ZooKeeperGroups.connect(server.getConnectString(), secret, Duration.ofMinutes(1));
  }
}
