package io.tidefs.internal.deploy;

import static io.tidefs.internal.platform.TestPlatform.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.platform.PlatformFixture;
import io.tidefs.internal.platform.TestPlatform;
import io.tidefs.internal.platform.TestPlatform.Reply;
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
import org.junit.jupiter.params.provider.ValueSource;

class DeployerTest extends PlatformFixture {
  @Test
  void givesEachActionItsIndexAndBarsCallersFromItsSettings() throws IOException {
    assertThat(deploy(plan(2, "s3cret"))).isEqualTo(new Changes(2, 0));

    assertThat(platform.send("GET", "nn-1", null).at("limits"))
        .isEqualTo(json("{timeout: 60000, memory: 512, logs: 0, concurrency: 16, instances: 4}"));
    Reply run = platform.send("POST", "nn-1?blocking=true&result=true", "{}");
    assertThat(run.text("init/env/tidefs.deployment")).isEqualTo("1");
    assertThat(run.text("init/env/password")).isEqualTo("s3cret");
    assertThat(run.at("run/value")).isEqualTo(json("{}"));
    assertThat(platform.send("POST", "nn-1", "{\"password\": \"x\"}").status()).isEqualTo(400);
  }

  @Test
  void hasNothingToWriteToAPlatformThatStartedWithThePlan(@TempDir Path other) throws IOException {
    try (TestPlatform restarted = new TestPlatform(other, plan(2, "a").definitions());
        Deployer deployer = new Deployer(restarted.url(), "_", TestPlatform.AUTH)) {
      assertThat(deployer.deploy(plan(2, "a"))).isZero();
    }
  }

  @Test
  void writesOnlyWhatDiffers() throws IOException {
    deploy(plan(2, "a"));
    assertThat(deploy(plan(2, "a"))).isEqualTo(new Changes(0, 0));
    assertThat(platform.send("GET", "nn-0", null).text("version")).isEqualTo("0.0.1");
    assertThat(deploy(plan(3, "a"))).isEqualTo(new Changes(1, 0));
    assertThat(deploy(plan(3, "b"))).isEqualTo(new Changes(3, 0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{annotations: []}",
        "{limits: {concurrency: 1}}",
        "{limits: {instances: 1}}",
        "{exec: {kind: blackbox, image: other}}"
      })
  void undoesAnotherWritersChange(String change) throws IOException {
    deploy(plan(2, "a"));
    platform.put("nn-1", change);
    assertThat(deploy(plan(2, "a"))).isEqualTo(new Changes(1, 0));
  }

  @Test
  void removesItsSurplusActionsAndNoOthers() throws IOException {
    deploy(plan(4, "a"));
    platform.put("nn-other", "{}");

    assertThat(deploy(plan(1, "a"))).isEqualTo(new Changes(0, 3));

    assertThat(platform.send("GET", "nn-1", null).status()).isEqualTo(404);
    assertThat(platform.send("GET", "nn-3", null).status()).isEqualTo(404);
    assertThat(platform.send("GET", "nn-other", null).status()).isEqualTo(200);
  }

  @Test
  void explainsRefusalsWithoutQuotingSecrets() {
    assertThatThrownBy(() -> deploy(platform.url(), "_", "user:wrong-key", plan(1, "a")))
        .hasMessageContaining("does not accept the key")
        .hasMessageNotContaining("wrong-key");
    assertThatThrownBy(() -> deploy(platform.url(), "theirs", TestPlatform.AUTH, plan(1, "a")))
        .hasMessageContaining("no right to the namespace theirs");
    assertThatThrownBy(() -> deploy(new ActionPlan("nn", "echo", 1, 4096, 1, 1, Map.of())))
        .hasMessageContainingAll("nn-0", "HTTP 400", "The limit memory");
    assertThatThrownBy(() -> new Deployer(platform.url(), "_", "no-colon"))
        .hasMessage("OpenWhisk's key must have the form uuid:key");
    assertThat(plan(1, "s3cret").toString()).doesNotContain("s3cret");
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
      assertThatThrownBy(() -> deploy(url, "_", "a:b", plan(1, "a"))).hasMessageContaining(reason);
      assertThat(writes).hasValue(expectedWrites);
    } finally {
      server.stop(0);
    }
    assertThatThrownBy(() -> deploy(url, "_", "a:b", plan(1, "a")))
        .hasMessageStartingWith("Cannot reach OpenWhisk at 127.0.0.1:");
  }

  private static ActionPlan plan(int deployments, String password) {
    return ActionPlan.withDefaultLimits("nn", "echo", deployments, Map.of("password", password));
  }

  private Changes deploy(ActionPlan plan) throws IOException {
    return deploy(platform.url(), "_", TestPlatform.AUTH, plan);
  }

  private static Changes deploy(String url, String namespace, String auth, ActionPlan plan)
      throws IOException {
    try (Deployer deployer = new Deployer(url, namespace, auth)) {
      return new Changes(deployer.deploy(plan), deployer.removeSurplus(plan));
    }
  }

  private record Changes(int written, int removed) {}
}
