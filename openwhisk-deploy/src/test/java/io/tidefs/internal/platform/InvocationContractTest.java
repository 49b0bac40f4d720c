package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.PlatformApi.eventually;
import static io.tidefs.internal.platform.PlatformApi.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.PlatformApi.Reply;
import io.tidefs.internal.protocol.link.Link;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What reaches an instance, what comes back, and when instances are added and replaced. */
class InvocationContractTest extends PlatformContract {
  // OpenWhisk answers before it frees the slot, so with one slot the next call may start cold.
  private static final String ROOMY = "{limits: {concurrency: 16}}";

  @Test
  void sendsInitParametersOnceAndTheOthersWithEveryRun() throws IOException {
    platform.put(
        "a",
        """
        {limits: {concurrency: 16},
         parameters: [{key: text, value: 'é<', init: true}, {key: number, value: 7, init: true},
                      {key: bound, value: 1}, {key: replaced, value: 1}]}""");

    Reply cold = platform.invoke("a", "{replaced: null, number: [8]}");
    assertThat(cold.status()).isEqualTo(200);
    assertThat(cold.text("response/result/init/env/text")).isEqualTo("é<");
    assertThat(cold.text("response/result/init/env/number")).isEqualTo("[8]");
    assertThat(cold.text("response/result/init/env/__OW_ACTION_NAME"))
        .isEqualTo("/" + cold.text("namespace") + "/" + platform.fullName("a"));
    assertThat(cold.at("response/result/run/value")).isEqualTo(json("{bound: 1, replaced: null}"));
    assertThat(cold.at("response/result/run/deadline").getAsJsonPrimitive().isString()).isTrue();
    assertThat(cold.text("response/result/run/activation_id"))
        .hasSize(32)
        .isEqualTo(cold.text("activationId"))
        .isEqualTo(cold.headers().get("x-openwhisk-activation-id"));
    assertThat(cold.at("annotations").toString()).contains("initTime");

    Reply warm = platform.invoke("a", "{number: 9}");
    assertThat(warm.instance()).isEqualTo(cold.instance());
    assertThat(warm.at("response/result/run/value")).isEqualTo(json("{bound: 1, replaced: 1}"));
    assertThat(warm.at("annotations").toString()).doesNotContain("initTime");
  }

  @Test
  void givesTheBareResultOnRequestAndForAnArray() throws IOException {
    platform.put("a", ROOMY);
    assertThat(platform.send("POST", "a?blocking=true&result=true", "").at("instance")).isNotNull();
    assertThat(platform.invoke("a", "{body: '[1]'}").body()).isEqualTo(json("[1]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{body: '{\"error\": null, \"x\": 1}'} | application error | true",
        "{pad: 1100000} | application error | true",
        "{status: 500} | action developer error | false",
        "{body: '7'} | action developer error | false",
        "{chunked: true} | action developer error | false"
      })
  void keepsTheInstanceOnlyAfterAnApplicationError(String payload, String status, boolean kept)
      throws Exception {
    platform.put("a", ROOMY);
    String before = platform.invoke("a", "{}").instance();

    Reply failed = platform.invoke("a", payload);

    assertThat(failed.status()).isEqualTo(502);
    assertThat(failed.text("response/status")).isEqualTo(status);
    assertThat(failed.at("response/result").getAsJsonObject().keySet()).containsExactly("error");
    eventually(() -> platform.invoke("a", "{}").instance().equals(before) == kept);
  }

  @Test
  void givesUpOnAnInstanceThatOverrunsItsTimeout() throws IOException {
    platform.put("a", "{limits: {timeout: 1500}}");
    assertThat(platform.invoke("a", "{hold: 600000}").text("response/status"))
        .isEqualTo("action developer error");
  }

  @Test
  void passesOnWhyAnInstanceRefusedToStart() throws IOException {
    platform.put("a", "{parameters: [{key: refuseInit, value: 1, init: true}]}");
    Reply failed = platform.invoke("a", "{}");
    assertThat(failed.status()).isEqualTo(502);
    assertThat(failed.text("response/result/error")).contains("will not start");
  }

  @Test
  void carriesTheLargestCallAndTheLargestReply() throws IOException {
    platform.put("a", ROOMY);
    String call = "x".repeat(Link.MAX_CALL_BYTES / 3 * 4 + 2048);
    assertThat(platform.invoke("a", "{body: '{}', call: " + call + "}").status()).isEqualTo(200);
    assertThat(platform.invoke("a", "{pad: 1000000}").text("response/result/pad")).hasSize(1000000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a?blocking=true&timeout=1"})
  void goesOnAfterAnswering202AndLetsRunsOverlap(String target) throws IOException {
    platform.put("a", ROOMY);
    platform.invoke("a", "{}");

    Reply accepted = platform.send("POST", target, "{\"meet\": 1}");

    assertThat(accepted.status()).isEqualTo(202);
    assertThat(platform.invoke("a", "{meet: 1}").text("response/result/met"))
        .isEqualTo(accepted.text("activationId"));
  }

  @Test
  void addsAnInstanceWhenAllSlotsAreTaken() throws Exception {
    platform.put("a", "{limits: {concurrency: 2}}");
    String first = platform.invoke("a", "{}").instance();

    platform.send("POST", "a", "{\"hold\": 30000}");
    platform.send("POST", "a", "{\"hold\": 30000}");

    eventually(() -> !platform.invoke("a", "{}").instance().equals(first));
  }

  @Test
  void givesAnOldVersionNoMoreWork() throws Exception {
    platform.put("a", ROOMY);
    String old = platform.invoke("a", "{}").instance();
    platform.put("a", ROOMY);
    eventually(() -> !platform.invoke("a", "{}").instance().equals(old));
    assertThat(platform.invoke("a", "{}").text("version")).isEqualTo("0.0.2");
  }

  /** As many as one client makes in half a minute. A stock OpenWhisk allows 60 in a whole one. */
  @Test
  void takesTheInvocationsOfABusyClient() throws IOException {
    platform.put("a", ROOMY);
    for (int call = 0; call < 300; call++) {
      Reply reply = platform.invoke("a", "{}");
      assertThat(reply.status()).as("%s", reply.body()).isEqualTo(200);
    }
  }
}
