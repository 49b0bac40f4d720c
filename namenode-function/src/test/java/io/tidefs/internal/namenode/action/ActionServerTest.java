package io.tidefs.internal.namenode.action;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ActionServerTest {
  private static final String INIT = "{\"value\":{\"env\":{\"tidefs.deployment\":\"3\"}}}";
  private static final String RUN = "{\"value\":{\"x\":1},\"deadline\":\"1\"}";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private CountDownLatch company = new CountDownLatch(1);
  private ActionServer server;

  @BeforeEach
  void start() throws IOException {
    server =
        ActionServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), "token", this::echo);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void runsOverlapAfterOneInit() {
    assertThat(post("/run", RUN, "token").join().statusCode()).isEqualTo(502);
    assertThat(post("/init", INIT, "token").join().statusCode()).isEqualTo(200);
    assertThat(post("/init", INIT, "token").join().statusCode()).isEqualTo(502);
    company = new CountDownLatch(8);
    for (var pending : IntStream.range(0, 8).mapToObj(i -> post("/run", RUN, "token")).toList()) {
      assertThat(pending.join().body()).isEqualTo("{\"x\":1,\"deployment\":3}");
      assertThat(pending.join().headers().firstValue("Content-Length")).isPresent();
    }
  }

  @Test
  void aFailedInitNamesItsCause() {
    HttpResponse<String> response = post("/init", "{\"value\":{}}", "token").join();
    assertThat(response.statusCode()).isEqualTo(502);
    assertThat(response.body()).contains("tidefs.deployment is missing");
  }

  @Test
  void aStrangerCannotEvenInitialize() {
    assertThat(post("/init", INIT, "guess").join().statusCode()).isEqualTo(401);
    assertThat(post("/init", INIT, "token").join().statusCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{\"value\":", "{\"value\":3}"})
  void refusesABodyThatIsNotAnActivation(String body) {
    assertThat(post("/run", body, "token").join().statusCode()).isEqualTo(400);
  }

  private Action echo(Settings settings) {
    int deployment = settings.get(Settings.DEPLOYMENT);
    return new Action() {
      @Override
      public JsonObject run(JsonObject parameters, Duration timeLeft) throws InterruptedException {
        company.countDown();
        company.await();
        parameters.addProperty("deployment", deployment);
        return parameters;
      }

      @Override
      public void close() {}
    };
  }

  private CompletableFuture<HttpResponse<String>> post(String path, String body, String token) {
    URI uri = URI.create("http://127.0.0.1:" + server.address().getPort() + path);
    return http.sendAsync(
        HttpRequest.newBuilder(uri)
            .header("Authorization", "Bearer " + token)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
