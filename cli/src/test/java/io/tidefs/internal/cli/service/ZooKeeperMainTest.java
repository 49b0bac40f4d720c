package io.tidefs.internal.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZooKeeperMainTest {
  @TempDir Path data;

  @Test
  void findsItsNumberByTheWholeNameOfItsHost() throws IOException {
    ZooKeeperMain.prepare(on("zk-1"));

    assertThat(data.resolve("myid")).hasContent("7");
  }

  @Test
  void doesNotStartOnAHostThatIsNoMember() {
    assertThatThrownBy(() -> ZooKeeperMain.prepare(on("zk"))).hasMessageContaining("no server.N");
  }

  private Map<String, String> on(String host) {
    return Map.of(
        "dataDir",
        data.toString(),
        "tidefs.zookeeper.own-host",
        host,
        "server.1",
        "zk-10:2888:3888",
        "server.7",
        "zk-1:2888:3888");
  }
}
