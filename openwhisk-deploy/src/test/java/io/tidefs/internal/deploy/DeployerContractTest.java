package io.tidefs.internal.deploy;

import static io.tidefs.internal.platform.PlatformApi.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.platform.PlatformApi.Reply;
import io.tidefs.internal.platform.PlatformContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The deployer, and the limits that the NameNode actions ask for. */
class DeployerContractTest extends PlatformContract {
  @BeforeEach
  void haveTheActionsDeletedAtTheEnd() {
    IntStream.range(0, 4).forEach(deployment -> platform.fullName("nn-" + deployment));
  }

  @Test
  void givesEachActionItsIndexAndBarsCallersFromItsSettings() throws IOException {
    assertThat(deploy(plan(2, "s3cret"))).isEqualTo(new Changes(2, 0));

    assertThat(platform.send("GET", "nn-1", null).at("limits").getAsJsonObject().asMap())
        .containsAllEntriesOf(
            json("{timeout: 60000, memory: 512, logs: 0, concurrency: 16}")
                .getAsJsonObject()
                .asMap());
    Reply run = platform.send("POST", "nn-1?blocking=true&result=true", "{}");
    assertThat(run.text("init/env/tidefs.deployment")).isEqualTo("1");
    assertThat(run.text("init/env/password")).isEqualTo("s3cret");
    assertThat(run.at("run/value")).isEqualTo(json("{}"));
    assertThat(platform.send("POST", "nn-1", "{\"password\": \"x\"}").status()).isEqualTo(400);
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
        "{delAnnotations: [final]}",
        "{annotations: [{key: final, value: false}]}",
        "{limits: {concurrency: 1}}",
        "{limits: {memory: 256}}",
        "{parameters: []}",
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
    assertThatThrownBy(() -> deploy("_", platform.auth() + "Typo", plan(1, "a")))
        .hasMessageContaining("does not accept the key")
        .hasMessageNotContaining("Typo");
    assertThatThrownBy(() -> deploy("not-ours", platform.auth(), plan(1, "a")))
        .hasMessageContaining("no right to the namespace not-ours");
    ActionPlan huge =
        new ActionPlan(platform.fullName("nn"), platform.image(), 1, 999_999, 1, 1, Map.of(), null);
    assertThatThrownBy(() -> deploy(huge)).hasMessageContainingAll("nn-0", "HTTP 400", "memory");
  }

  @Test
  void sendsAJarOnlyWhenItHasChanged(@TempDir Path directory) throws IOException {
    deploy(plan(1, "a"));
    assertThat(deploy(plain(directory, 1))).isEqualTo(new Changes(1, 0));
    assertThat(deploy(plain(directory, 1))).isEqualTo(new Changes(0, 0));
    assertThat(deploy(plain(directory, 2))).isEqualTo(new Changes(1, 0));
    assertThat(deploy(plan(1, "a"))).isEqualTo(new Changes(1, 0));
    assertThat(platform.send("GET", "nn-0", null).at("exec/code")).isNull();
  }

  @Test
  void givesAPlainFunctionItsSettingsWithEachCallAndBarsCallersFromThem(@TempDir Path directory)
      throws IOException {
    deploy(plain(directory, 7));

    Reply run = platform.send("POST", "nn-0?blocking=true&result=true", "{}");

    assertThat(run.text("init/main")).isEqualTo("io.tidefs.function.TideFsFunction");
    assertThat(run.text("init/code")).isEqualTo("BwcH");
    assertThat(run.at("run/value"))
        .isEqualTo(json("{settings: {password: a, tidefs.deployment: '0'}}"));
    assertThat(platform.send("GET", "nn-0", null).text("limits/concurrency")).isEqualTo("1");
    assertThat(platform.send("POST", "nn-0", "{\"settings\": {}}").status()).isEqualTo(400);
  }

  private ActionPlan plan(int deployments, String password) {
    return ActionPlan.withDefaultLimits(
        platform.fullName("nn"), platform.image(), deployments, Map.of("password", password));
  }

  private ActionPlan plain(Path directory, int filling) throws IOException {
    byte[] jar = {(byte) filling, (byte) filling, (byte) filling};
    return plan(1, "a")
        .withCode(ActionCode.read("blackbox", Files.write(directory.resolve("a.jar"), jar)));
  }

  private Changes deploy(ActionPlan plan) throws IOException {
    return deploy("_", platform.auth(), plan);
  }

  private Changes deploy(String namespace, String auth, ActionPlan plan) throws IOException {
    try (Deployer deployer = new Deployer(platform.url(), namespace, auth)) {
      return new Changes(deployer.deploy(plan), deployer.removeSurplus(plan));
    }
  }

  private record Changes(int written, int removed) {}
}
