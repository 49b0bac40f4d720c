package io.tidefs.internal.acceptance.chart;

import static io.tidefs.internal.acceptance.chart.Chart.KEYS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Secret;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Renders over what an earlier revision has left. */
class UpgradeTest {
  private static Chart chart;

  @BeforeAll
  static void copy(@TempDir Path directory) throws IOException {
    chart = Chart.copyTo(directory);
  }

  @Test
  void generatesSecretsOnceAndThenKeepsThem() throws IOException {
    Secret first = generatedIn(chart.render(KEYS));
    Map<String, String> existing =
        Map.of(
            "/api/v1/namespaces/data/secrets/fs-generated",
            Manifests.YAML.writeValueAsString(first));

    assertThat(generatedIn(chart.renderOver(existing, KEYS, "gateway: {replicas: 5}")).getData())
        .isEqualTo(first.getData());
    assertThat(generatedIn(chart.render(KEYS)).getData().values())
        .doesNotContainAnyElementsOf(first.getData().values());
  }

  @Test
  void changesZooKeepersEnsembleOnlyOffline() throws IOException {
    Map<String, String> existing =
        Map.of(
            "/api/v1/namespaces/data/configmaps/fs-settings",
            Manifests.YAML.writeValueAsString(
                chart.render(KEYS).named(ConfigMap.class, "fs-settings")));

    assertThat(chart.renderOver(existing, KEYS).pods()).containsKey("zk");
    assertThat(chart.renderOver(existing, KEYS, "{zookeeper: {replicas: 5}, offline: true}").pods())
        .containsKey("zk");
    assertThatThrownBy(() -> chart.renderOver(existing, KEYS, "zookeeper: {replicas: 5}"))
        .hasMessageContaining("only with offline=true");
    assertThatThrownBy(() -> chart.renderOver(existing, KEYS, "zookeeper: {hosts: 'other:2181'}"))
        .hasMessageContaining("only with offline=true");
  }

  @Test
  void refusesAKeyThatOpenWhiskWouldNeverLearn() throws IOException {
    String encoded = Base64.getEncoder().encodeToString(Chart.GUEST_KEY.getBytes(UTF_8));
    Map<String, String> existing =
        Map.of(
            "/api/v1/namespaces/data/secrets/fs-whisk.auth",
            "{apiVersion: v1, kind: Secret, data: {guest: '" + encoded + "'}}");
    String other = Chart.GUEST_KEY.replace('g', 'h');
    String changed = "openwhisk: {whisk: {auth: {guest: '" + other + "'}}}";

    assertThat(chart.renderOver(existing, KEYS).pods()).containsKey("deploy");
    assertThatThrownBy(() -> chart.renderOver(existing, KEYS, changed))
        .hasMessageContaining("guest cannot change");
  }

  private static Secret generatedIn(Manifests release) {
    return release.named(Secret.class, "fs-generated");
  }
}
