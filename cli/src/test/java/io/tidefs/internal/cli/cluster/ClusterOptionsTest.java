package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.cli.service.PropertiesText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterOptionsTest {
  @TempDir Path directory;

  @Test
  void remembersFlagsUntilTheyAreGivenAgain() throws IOException {
    load(Map.of("datanodes", "5", "deployments", "3", "zookeeper", "a:1,b:2/x")).save(file());

    ClusterOptions later = load(Map.of("deployments", "4"));

    assertThat(later.dataNodes()).isEqualTo(5);
    assertThat(later.replication()).isEqualTo(3);
    assertThat(later.deployments()).isEqualTo(4);
    assertThat(later.embeddedEssentials()).containsExactly("store", "platform");
    assertThat(load(Map.of("zookeeper", "embedded")).externalZooKeeper()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "datanodes, 0",
    "datanodes, two",
    "deployments, 1025",
    "max-instances, 0",
    "idle-seconds, -1",
    "coherence, pigeon",
    "idle-seconds, 99999999999",
    "store, jdbc:postgresql://host/db",
    "store, jdbc:mariadb://host",
    "zookeeper, 'a:1, b:2'",
    "zookeeper, a:65536",
    "runtime, Java 17",
    "runtime, java:17",
    "openwhisk, host:443"
  })
  void namesTheFlagThatIsWrong(String flag, String value) {
    assertThatThrownBy(() -> load(Map.of(flag, value)))
        .isInstanceOf(ClusterException.class)
        .hasMessageStartingWith("--" + flag + " takes");
  }

  @ParameterizedTest
  @CsvSource({
    "store, jdbc:mariadb://host/db?user=a&Password=hunter2",
    "openwhisk, https://id:hunter2@host",
    "set.tidefs.store.password, hunter2",
    "set.tidefs.peer.secret, hunter2"
  })
  void refusesASecretInAFlagWithoutRepeatingIt(String flag, String value) {
    assertThatThrownBy(() -> load(Map.of(flag, value)))
        .hasMessageContaining("must not hold a secret")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void remembersASettingUntilItIsGivenEmpty() throws IOException {
    Files.writeString(file(), "set.tidefs.retired=1");
    load(Map.of("set.tidefs.retired", "", "set.tidefs.client.http-share", "0.5")).save(file());
    assertThat(load(Map.of()).flags())
        .containsEntry("set.tidefs.client.http-share", "0.5")
        .containsEntry("max-instances", "4");

    load(Map.of("set.tidefs.client.http-share", "", "set.tidefs.client.call-timeout", ""))
        .save(file());
    assertThat(PropertiesText.read(file())).isEmpty();
  }

  private ClusterOptions load(Map<String, String> given) throws IOException {
    return ClusterOptions.load(file(), given);
  }

  private Path file() {
    return directory.resolve("options");
  }
}
