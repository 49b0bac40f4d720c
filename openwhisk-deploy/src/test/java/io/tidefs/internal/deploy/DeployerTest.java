package io.tidefs.internal.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.platform.TestPlatform;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeployerTest {
  private static final ActionPlan PLAN =
      ActionPlan.withDefaultLimits("nn", "echo", 2, Map.of("password", "s3cret"));

  @Test
  void hasNothingToWriteToAPlatformThatStartedWithThePlan(@TempDir Path other) throws IOException {
    try (TestPlatform restarted = new TestPlatform(other, PLAN.definitions());
        Deployer deployer = new Deployer(restarted.url(), "_", TestPlatform.AUTH)) {
      assertThat(deployer.deploy(PLAN)).isZero();
    }
  }

  @Test
  void mindsTheLimitOfInstancesWhereThePlatformKeepsIt() {
    ActionDefinition wanted = new ActionDefinition(PLAN, 0);
    JsonObject deployed = new ActionDefinition(PLAN.withInstances(1), 0).toJson();
    assertThat(wanted.matches(deployed)).isFalse();
    deployed.getAsJsonObject("limits").remove("instances");
    assertThat(wanted.matches(deployed)).isTrue();
  }

  @Test
  void quotesNoSecretOrMalformedKey() {
    assertThatThrownBy(() -> new Deployer("http://127.0.0.1", "_", "no-colon"))
        .hasMessage("OpenWhisk's key must have the form uuid:key");
    assertThat(PLAN.toString()).doesNotContain("s3cret");
  }

  @ParameterizedTest
  @CsvSource({
    "java:17, java:17, true",
    "java:17, java:8, false",
    "java:default, java:17, true",
    "java:default, nodejs:20, false"
  })
  void namesNoImageForAKindAndKnowsThatKindAgain(String kind, String stored, boolean same) {
    ActionDefinition wanted =
        new ActionDefinition(PLAN.withCode(new ActionCode(kind, "AAAA", "digest")), 0);
    JsonObject deployed = wanted.toJson().deepCopy();
    assertThat(deployed.getAsJsonObject("exec").keySet()).containsOnly("kind", "main", "code");
    deployed.getAsJsonObject("exec").addProperty("kind", stored);
    assertThat(wanted.matches(deployed)).isEqualTo(same);
  }

  @ParameterizedTest
  @CsvSource({"409, 3, keeps changing it", "502, 1, is failing", "200, 1, does not look like"})
  void repeatsOnlyAWriteThatLostARace(int status, int expectedWrites, String reason)
      throws IOException {
    AtomicInteger writes = new AtomicInteger();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          boolean write = exchange.getRequestMethod().equals("PUT");
          writes.addAndGet(write ? 1 : 0);
          byte[] page = "<html>a proxy's page</html>".getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(write ? status : 404, page.length);
          exchange.getResponseBody().write(page);
          exchange.close();
        });
    server.start();
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    try {
      assertThatThrownBy(() -> deploy(url)).hasMessageContaining(reason);
      assertThat(writes).hasValue(expectedWrites);
    } finally {
      server.stop(0);
    }
    assertThatThrownBy(() -> deploy(url))
        .hasMessageStartingWith("Cannot reach OpenWhisk at 127.0.0.1:");
  }

  private static void deploy(String url) throws IOException {
    try (Deployer deployer = new Deployer(url, "_", "a:b")) {
      deployer.deploy(PLAN);
    }
  }
}
