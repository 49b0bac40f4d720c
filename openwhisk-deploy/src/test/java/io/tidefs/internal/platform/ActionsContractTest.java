package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.PlatformApi.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.PlatformApi.Reply;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeping actions, and refusing requests. */
class ActionsContractTest extends PlatformContract {
  @Test
  void keepsWhatAnUpdateLeavesOutAndRaisesTheVersion() throws IOException {
    Reply created =
        platform.put(
            "a",
            "{limits: {memory: 512, timeout: 9000, logs: 0}, parameters: [{key: p, value: 1}]}");
    assertThat(created.text("version")).isEqualTo("0.0.1");

    platform.send("PUT", "a?overwrite=true", json("{limits: {concurrency: 3}}").toString());

    Reply read = platform.send("GET", "a", null);
    assertThat(read.text("version")).isEqualTo("0.0.2");
    assertThat(read.text("exec/image")).isEqualTo(platform.image());
    assertThat(read.at("parameters")).isEqualTo(json("[{key: p, value: 1}]"));
    assertThat(read.at("limits"))
        .isEqualTo(json("{timeout: 9000, memory: 512, logs: 0, concurrency: 3}"));
    assertThat(platform.put("a", "{parameters: [{key: q, value: 2, init: true}]}").at("parameters"))
        .isEqualTo(json("[{key: q, value: 2, init: true}]"));
  }

  @Test
  void addsAnUpdatesAnnotationsToTheOldOnes() throws IOException {
    platform.put("a", "{annotations: [{key: kept, value: 1}, {key: gone, value: 1}]}");

    Reply updated =
        platform.put("a", "{annotations: [{key: new, value: 2}], delAnnotations: [gone]}");

    assertThat(updated.at("annotations").getAsJsonArray())
        .contains(json("{key: kept, value: 1}"), json("{key: new, value: 2}"))
        .doesNotContain(json("{key: gone, value: 1}"));
  }

  @Test
  void overwritesOnlyWhenAsked() throws IOException {
    platform.put("a", "{}");
    Reply conflict = platform.send("PUT", "a", "{}");
    assertThat(conflict.status()).isEqualTo(409);
    assertThat(conflict.body().getAsJsonObject().keySet())
        .containsExactlyInAnyOrder("error", "code");
  }

  @Test
  void forgetsADeletedAction() throws IOException {
    platform.put("a b", "{}");
    assertThat(platform.send("DELETE", "a b", null).text("name"))
        .isEqualTo(platform.fullName("a b"));
    assertThat(platform.send("GET", "a b", null).status()).isEqualTo(404);
    assertThat(platform.send("DELETE", "a b", null).status()).isEqualTo(404);
    assertThat(platform.invoke("a b", "{}").status()).isEqualTo(404);
  }

  @Test
  void leavesTheCodeOutOnRequest() throws IOException {
    platform.put("a", "{exec: {kind: blackbox, image: echo, code: 'AAAA'}}");
    assertThat(platform.send("GET", "a", null).text("exec/code")).isEqualTo("AAAA");
    assertThat(platform.send("GET", "a?code=false", null).at("exec"))
        .isEqualTo(json("{kind: blackbox, image: echo, binary: true}"));
  }

  @Test
  void needsTheKeyAndItsNamespace() throws IOException {
    String own = platform.put("a", "{}").text("namespace");
    String path = "/actions/" + platform.fullName("a");
    String key = platform.auth();
    assertThat(platform.send("GET", "_" + path, null, null).status()).isEqualTo(401);
    assertThat(platform.send("POST", "_" + path, "{}", key + "x").status()).isEqualTo(401);
    assertThat(platform.send("GET", "not-" + own + path, null, key).status()).isEqualTo(403);
    assertThat(platform.send("GET", own + path, null, key).status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{limits: {memory: 127}}",
        "{limits: {memory: 9999999}}",
        "{limits: {concurrency: 0}}",
        "{limits: {timeout: 150.5}}",
        "{limits: {instances: '2'}}",
        "{limits: []}",
        "{parameters: [{key: p}]}",
        "{annotations: [1]}",
        "{delAnnotations: [1]}",
        "{version: x}",
        "{exec: {kind: unheard-of, code: x}}",
        "{exec: null}"
      })
  void refusesAMalformedAction(String fields) throws IOException {
    assertThat(platform.put("a", fields).status()).isEqualTo(400);
    assertThat(platform.send("GET", "a", null).status()).isEqualTo(404);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a?blocking=maybe | {}",
        "a?timeout=0 | {}",
        "a?timeout=999999999 | {}",
        "a | []",
        "a | {x: 1}",
        "a | {}{}",
        "a | {\"fixed\": 2}"
      })
  void refusesAMalformedInvocation(String target, String body) throws IOException {
    platform.put(
        "a",
        "{parameters: [{key: fixed, value: 1, init: true}], annotations: [{key: final, value: true}]}");
    assertThat(platform.send("POST", target, body).status()).isEqualTo(400);
  }

  @Test
  void refusesABadNameAndAnythingTooLarge() throws IOException {
    String large = "x".repeat(3 * RestApi.MAX_PAYLOAD_BYTES);
    assertThat(platform.put("a!", "{}").status()).isEqualTo(400);
    assertThat(platform.put("a", "{parameters: [{key: p, value: '" + large + "'}]}").status())
        .isEqualTo(413);
    platform.put("a", "{}");
    assertThat(platform.invoke("a", "{p: '" + large + "'}").status()).isEqualTo(413);
  }
}
