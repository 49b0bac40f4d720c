package io.tidefs.internal.protocol.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check alone: nothing here opens a socket or looks a name up. */
class NetworksTest {
  private static final Networks DEFAULT = new Settings(name -> null).get(Settings.CLIENT_NETWORKS);
  private static final Networks ALL = Networks.parse("0.0.0.0/0, ::/0");

  @ParameterizedTest
  @CsvSource({
    "127.0.0.2, 127.0.0.2",
    "10.255.255.255, 10.255.255.255",
    "172.16.0.0, 172.16.0.0",
    "172.31.255.255, 172.31.255.255",
    "192.168.1.1, 192.168.1.1",
    "::1, 0:0:0:0:0:0:0:1",
    "fd12:0:0:0:0:0:0:7%eth9, fd12:0:0:0:0:0:0:7",
    "::ffff:10.0.0.1, 10.0.0.1"
  })
  void allowsLoopbackAndPrivateAddressesByDefault(String host, String address) {
    assertThat(DEFAULT.admit(host).getHostAddress()).isEqualTo(address);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "172.15.255.255",
        "172.32.0.0",
        "192.0.2.1",
        "::ffff:192.0.2.1",
        "2001:db8::1",
        "::2"
      })
  void allowsOthersOnlyWhenTold(String host) {
    assertThatThrownBy(() -> DEFAULT.admit(host)).hasMessageContaining("outside");
    assertThat(ALL.admit(host)).isNotNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "169.254.7.7",
        "::ffff:169.254.7.7",
        "fe80::1%eth0",
        "224.0.0.1",
        "ff02::1",
        "0.0.0.0",
        "::ffff:0:0",
        "::",
        "255.255.255.255"
      })
  void neverAllowsLinkLocalMulticastOrWildcard(String host) {
    assertThatThrownBy(() -> ALL.admit(host)).hasMessageContaining("link-local");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "localhost", "127.1", "2130706433", "010.0.0.1", "10.0.0.256", ":::", "a:b"})
  void takesOnlyPlainLiterals(String host) {
    assertThatThrownBy(() -> ALL.admit(host)).hasMessageContaining("not an IP address");
  }

  @Test
  void keepsTheFamiliesApartAndMayAllowNothing() {
    assertThatThrownBy(() -> Networks.parse("::/0").admit("10.0.0.1"))
        .hasMessageContaining("outside");
    assertThatThrownBy(() -> Networks.parse("").admit("127.0.0.1")).hasMessageContaining("outside");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"10.0.0.0", "10.0.0.0/33", "10.1.2.3/8", "::1/129", "lan/8", "10.0.0.0/8,"})
  void namesTheSettingWhenABlockIsWrong(String text) {
    assertThatThrownBy(() -> new Settings(name -> text).get(Settings.CLIENT_NETWORKS))
        .hasMessageContaining("tidefs.client.networks is wrong: expected networks such as");
  }
}
