package io.tidefs.internal.cli.rollout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.deploy.ActionPlan;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ways in which it stops before a change. The chart's tests run it to its end. */
class RolloutTest {
  private final Map<String, String> settings = new HashMap<>();
  private final List<String> progress = new ArrayList<>();
  private final Queue<Integer> statuses = new ConcurrentLinkedQueue<>();
  private final AtomicInteger requests = new AtomicInteger();
  private HttpServer platform;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    platform = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    platform.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.sendResponseHeaders(Objects.requireNonNullElse(statuses.poll(), 502), -1);
          exchange.close();
        });
    platform.start();
    String address = "127.0.0.1:" + platform.getAddress().getPort();
    Path key = Files.writeString(directory.resolve("key"), "uuid:key\n");
    settings.putAll(
        Map.of(
            "tidefs.openwhisk.url",
            "http://" + address,
            "tidefs.openwhisk.auth-file",
            key.toString(),
            "tidefs.store.url",
            "jdbc:mariadb://" + address + "/tidefs",
            "tidefs.zookeeper.hosts",
            address,
            "tidefs.peer.secret",
            "secret",
            "tidefs.superuser",
            "hdfs",
            "tidefs.deploy.image",
            "image",
            "tidefs.deploy.deployments",
            "3"));
  }

  @AfterEach
  void stop() {
    platform.stop(0);
  }

  @Test
  void givesTheFunctionOnlyItsOwnSettings() {
    settings.put("tidefs.deploy.memory-mb", "2048");
    settings.put("tidefs.cache.share", "0.5");
    ActionPlan plan = Rollout.planOf(settings);

    assertThat(plan.memoryMb()).isEqualTo(2048);
    assertThat(plan.deployments()).isEqualTo(3);
    assertThat(plan.settings())
        .containsOnlyKeys(
            "tidefs.store.url",
            "tidefs.zookeeper.hosts",
            "tidefs.peer.secret",
            "tidefs.superuser",
            "tidefs.cache.share");
  }

  @ParameterizedTest
  @CsvSource({
    "tidefs.peer.secret,",
    "tidefs.deploy.image,",
    "tidefs.deploy.deployments, 0",
    "tidefs.deploy.wait, soon",
    "tidefs.cache.share, 2",
    "tidefs.client.networks, 10.0.0.1/8",
    "tidefs.zookeeper.hosts, ''",
    "tidefs.zookeeper.hosts, 127.0.0.1:port"
  })
  void namesAWrongSettingBeforeItCallsAnything(String name, String value) {
    settings.compute(name, (key, old) -> value);

    assertThatThrownBy(this::run).isInstanceOf(IOException.class).hasMessageContaining(name);
    assertThat(requests).hasValue(0);
  }

  @Test
  void waitsOutAFailureButNotARefusal() {
    statuses.addAll(List.of(502, 429, 401));

    assertThatThrownBy(this::run).hasMessageContaining("does not accept the key");
    assertThat(progress).hasSize(2).allMatch(line -> line.startsWith("Waiting for OpenWhisk: "));
  }

  @Test
  void givesUpAtItsLimitWithTheLastCause() {
    settings.put("tidefs.deploy.wait", "1s");

    assertThatThrownBy(this::run).hasMessageContainingAll("Gave up on OpenWhisk after 1 s", "502");
  }

  private void run() throws IOException {
    Rollout.run(settings, progress::add);
  }
}
