package io.tidefs.internal.coherence;

import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** A real ZooKeeper server on loopback, which grants sessions of 1 to 10 s. */
final class TestZooKeeper {
  private static final int TICK_MILLIS = 500;

  private TestZooKeeper() {}

  static TestingServer start() throws Exception {
    System.setProperty("znode.container.checkIntervalMs", "100");
    System.setProperty("zookeeper.forceSync", "no");
    return new TestingServer(
        new InstanceSpec(
            null,
            -1,
            -1,
            -1,
            true,
            -1,
            TICK_MILLIS,
            -1,
            Map.of("clientPortAddress", "127.0.0.1"),
            "127.0.0.1"),
        true);
  }
}
