package io.tidefs.internal.protocol.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @Test
  void fallsBackToTheDefault() {
    assertThat(new Settings(name -> null).get(Settings.CALL_TIMEOUT)).hasSeconds(60);
  }

  @Test
  void ignoresSpaceAroundANumber() {
    assertThat(new Settings(name -> " 250ms\n").get(Settings.CALL_TIMEOUT)).hasMillis(250);
  }

  @Test
  void namesAMissingSetting() {
    assertThatThrownBy(() -> new Settings(name -> null).get(Settings.STORE_URL))
        .hasMessage("The setting tidefs.store.url is missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1%", "1.5", "-0.1", "NaN", "0,01", ""})
  void namesAMalformedSetting(String text) {
    assertThatThrownBy(() -> new Settings(name -> text).get(Settings.HTTP_SHARE))
        .hasMessageContainingAll("tidefs.client.http-share", "a number from 0 to 1");
  }
}
