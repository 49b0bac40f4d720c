package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.TestPlatform.eventually;
import static io.tidefs.internal.platform.TestPlatform.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.TestPlatform.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InvocationTest extends PlatformFixture {
  @Test
  void sendsInitParametersOnceAndTheOthersWithEveryRun() throws IOException {
    platform.put(
        "a",
        """
        {parameters: [{key: text, value: 'é<', init: true}, {key: number, value: 7, init: true},
                      {key: bound, value: 1}, {key: replaced, value: 1}]}""");

    Reply cold = platform.invoke("a", "{replaced: null, number: [8]}");
    assertThat(cold.status()).isEqualTo(200);
    assertThat(cold.text("response/result/init/env/text")).isEqualTo("é<");
    assertThat(cold.text("response/result/init/env/number")).isEqualTo("[8]");
    assertThat(cold.text("response/result/init/env/__OW_ACTION_NAME")).isEqualTo("/guest/a");
    assertThat(cold.at("response/result/run/value")).isEqualTo(json("{bound: 1, replaced: null}"));
    assertThat(cold.at("response/result/run/deadline").getAsJsonPrimitive().isString()).isTrue();
    assertThat(cold.text("response/result/run/activation_id"))
        .hasSize(32)
        .isEqualTo(cold.text("activationId"))
        .isEqualTo(cold.headers().get("x-openwhisk-activation-id"));
    assertThat(cold.at("annotations").toString()).contains("initTime");

    Reply warm = platform.invoke("a", "{number: 9}");
    assertThat(warm.pid()).isEqualTo(cold.pid());
    assertThat(warm.at("response/result/run/value")).isEqualTo(json("{bound: 1, replaced: 1}"));
    assertThat(warm.at("annotations").toString()).doesNotContain("initTime");
  }

  @Test
  void givesTheBareResultOnRequestAndForAnArray() throws IOException {
    platform.put("a", "{}");
    assertThat(platform.send("POST", "a?blocking=true&result=true", "").at("pid")).isNotNull();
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
    platform.put("a", "{}");
    long before = platform.invoke("a", "{}").pid();

    Reply failed = platform.invoke("a", payload);

    assertThat(failed.status()).isEqualTo(502);
    assertThat(failed.text("response/status")).isEqualTo(status);
    assertThat(failed.at("response/result").getAsJsonObject().keySet()).containsExactly("error");
    long after = platform.invoke("a", "{}").pid();
    assertThat(after == before).isEqualTo(kept);
    eventually(() -> platform.pids().equals(List.of(after)));
  }

  @Test
  void endsAnInstanceThatOverrunsItsTimeout() throws Exception {
    platform.put("a", "{limits: {timeout: 1500}}");
    assertThat(platform.invoke("a", "{gate: '/nonexistent'}").text("response/status"))
        .isEqualTo("action developer error");
    eventually(() -> platform.pids().isEmpty());
  }

  @Test
  void queuesTheWakingActivationAgainAfterA503() throws IOException {
    platform.put("a", "{}");
    long first = platform.invoke("a", "{}").pid();
    Reply moved = platform.invoke("a", "{refuseOnce: '" + directory.resolve("once") + "'}");
    assertThat(moved.pid()).isNotEqualTo(first);
  }

  @Test
  void losesTheFirstActivationOfAnInstanceAfterA503() throws Exception {
    platform.put("a", "{}");
    Path once = directory.resolve("once");
    String payload = json("{refuseOnce: '" + once + "'}").toString();
    assertThat(platform.send("POST", "a?blocking=true&timeout=2000", payload).status())
        .isEqualTo(202);
    eventually(() -> Files.exists(once) && platform.pids().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a?blocking=true&timeout=1"})
  void goesOnAfterAnswering202(String target) throws Exception {
    platform.put("a", "{}");
    Path gate = directory.resolve("gate");
    Path ran = directory.resolve("ran");
    String payload = json("{gate: '" + gate + "', refuseOnce: '" + ran + "'}").toString();

    Reply accepted = platform.send("POST", target, payload);

    assertThat(accepted.status()).isEqualTo(202);
    assertThat(accepted.text("activationId")).hasSize(32);
    assertThat(platform.send("GET", "a", null).status()).isEqualTo(200);
    Files.createFile(gate);
    eventually(() -> Files.exists(ran));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{parameters: [{key: refuseInit, value: 1, init: true}]} | 502 | will not start",
        "{exec: {kind: blackbox, image: crash}} | 502 | The action did not start",
        "{exec: {kind: blackbox, image: absent}} | 500 | no image absent"
      })
  void saysWhyAnInstanceDidNotStart(String fields, int status, String reason) throws Exception {
    platform.put("a", fields);
    Reply failed = platform.invoke("a", "{}");
    assertThat(failed.status()).isEqualTo(status);
    assertThat(failed.text("response/result/error")).contains(reason);
    eventually(() -> platform.pids().isEmpty());
  }
}
