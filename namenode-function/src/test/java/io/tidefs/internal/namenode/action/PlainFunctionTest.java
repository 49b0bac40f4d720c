package io.tidefs.internal.namenode.action;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tidefs.internal.protocol.settings.Settings;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainFunctionTest {
  private final PlainFunction function = new PlainFunction(PlainFunctionTest::tellingItsDeployment);

  @Test
  void keepsTheInstanceThatItsFirstCallStarted() {
    assertThat(call("{settings: {tidefs.deployment: '3'}}")).isEqualTo("{\"deployment\":3}");
    assertThat(call("{settings: {tidefs.deployment: '4'}}")).isEqualTo("{\"deployment\":3}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | parameter \"settings\"",
        "{settings: 3} | parameter \"settings\"",
        "{settings: {}, tidefs.deployment: 3} | tidefs.deployment is missing",
        "{settings: {tidefs.deployment: x}} | tidefs.deployment is wrong"
      })
  void saysWhyItCannotStartAndTriesAgain(String parameters, String reason) {
    assertThatThrownBy(() -> call(parameters)).hasMessageContainingAll("cannot start", reason);
    assertThat(call("{settings: {tidefs.deployment: 5}}")).isEqualTo("{\"deployment\":5}");
  }

  private String call(String parameters) {
    return function.call(JsonParser.parseString(parameters).getAsJsonObject()).toString();
  }

  private static Action tellingItsDeployment(Settings settings) {
    JsonObject result = new JsonObject();
    result.addProperty("deployment", settings.get(Settings.DEPLOYMENT));
    return new Action() {
      @Override
      public JsonObject run(JsonObject parameters, Duration timeLeft) {
        return result;
      }

      @Override
      public void close() {}
    };
  }
}
