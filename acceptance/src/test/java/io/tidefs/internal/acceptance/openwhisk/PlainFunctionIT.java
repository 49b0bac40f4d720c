package io.tidefs.internal.acceptance.openwhisk;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.Group;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.deploy.ActionCode;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The built jar, as the deployer sends it, serves a real client from inside a Java runtime. */
@ExtendWith(SharedCluster.class)
@Timeout(300)
class PlainFunctionIT {
  private static final Path FILE = new Path("/plain-function/file");

  @TempDir File scratch;

  @Test
  void servesAClientAndLeavesTheGroupOnSigterm(Cluster cluster) throws Exception {
    cluster.stopInstances();
    byte[] contents = ContractTestUtils.dataset(5000, 'a', 26);
    Process runtime = startRuntime(cluster);
    try (Group group = new Group(cluster);
        FileSystem plain = Clients.connect(through(runtime, cluster));
        FileSystem usual = cluster.connect()) {
      var members = group.useUntilJoined(plain);
      ContractTestUtils.createFile(plain, FILE, false, contents);
      ContractTestUtils.verifyFileContents(plain, FILE, contents);

      ContractTestUtils.verifyFileContents(usual, FILE, contents);
      usual.delete(FILE.getParent(), true);
      assertThat(plain.exists(FILE)).isFalse();

      Eventually.holds(
          () -> {
            plain.exists(FILE);
            assertThat(group.members()).containsAnyElementsOf(members);
          });
      runtime.destroy();
      runtime.waitFor();
      assertThat(group.members()).doesNotContainAnyElementsOf(members);
    } finally {
      runtime.destroyForcibly();
    }
  }

  private Process startRuntime(Cluster cluster) throws IOException, URISyntaxException {
    Map<String, String> settings =
        new FsckTarget(cluster.directory(), true)
            .settings()
            .given(
                List.of(
                    Settings.STORE_URL,
                    Settings.STORE_USER,
                    Settings.STORE_PASSWORD,
                    Settings.ZOOKEEPER_HOSTS,
                    Settings.PEER_SECRET,
                    Settings.PEER_HOST,
                    Settings.SUPERUSER));
    File jar = new File(System.getProperty("acceptance.function-jar"));
    ActionPlan plan =
        ActionPlan.withDefaultLimits("plain", "", 1, settings)
            .withCode(ActionCode.read("java:17", jar.toPath()));
    File action = new File(scratch, "action.json");
    Files.writeString(action.toPath(), plan.definitions().get("plain-0").toString());

    File classes =
        new File(JavaRuntime.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return new ProcessBuilder(
            System.getProperty("java.home") + "/bin/java",
            "-XX:TieredStopAtLevel=1",
            "-Xmx256m",
            "-cp",
            classes + File.pathSeparator + System.getProperty("acceptance.java-runtime") + "/*",
            JavaRuntime.class.getName(),
            action.toString())
        .redirectError(cluster.directory().resolve("logs/plain-function.log").toFile())
        .start();
  }

  private static Configuration through(Process runtime, Cluster cluster) throws IOException {
    String port = runtime.inputReader().readLine();
    assertThat(port).as("the runtime's port; see plain-function.log").isNotNull();
    Configuration conf = cluster.configuration();
    conf.set(Settings.OPENWHISK_URL.name(), "http://127.0.0.1:" + port);
    conf.setInt(Settings.ACTION_CONCURRENCY.name(), ActionPlan.PLAIN_CONCURRENCY);
    return conf;
  }
}
