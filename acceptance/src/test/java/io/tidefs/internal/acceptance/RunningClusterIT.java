package io.tidefs.internal.acceptance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.acceptance.cluster.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What a running cluster shows to its owner, and what it hides from the machine's other users. */
@ExtendWith(SharedCluster.class)
class RunningClusterIT {
  private final Cluster cluster;

  RunningClusterIT(Cluster cluster) {
    this.cluster = cluster;
  }

  @BeforeEach
  void startAnInstance() throws IOException {
    try (FileSystem fs = cluster.connect()) {
      fs.listStatus(new org.apache.hadoop.fs.Path("/"));
    }
  }

  @Test
  void statusHasTheShapeThatScriptsRelyOn() throws IOException {
    JsonObject json =
        JsonParser.parseString(cluster.tidefs("status", "--json").output()).getAsJsonObject();

    assertThat(json.keySet())
        .containsExactlyInAnyOrder("instances", "services", "gateway", "webhdfs", "console");
    assertRows(json.get("instances"), "id", "deployment", "pid");
    assertRows(json.get("services"), "name", "pid");
  }

  @Test
  void statusNamesLiveProcesses() throws IOException {
    Status status = cluster.status();

    assertThat(status.services())
        .extracting(Status.Service::name)
        .contains("shim", "gateway")
        .filteredOn(name -> name.matches("datanode-\\d+"))
        .hasSize(SharedCluster.DATANODES);
    assertThat(status.instances()).extracting(Status.Instance::id).doesNotHaveDuplicates();
    assertThat(status.instances())
        .allSatisfy(
            instance ->
                assertThat(instance.deployment()).isBetween(0, SharedCluster.DEPLOYMENTS - 1));
    assertThat(status.processes()).hasSize(status.services().size() + status.instances().size());
  }

  @Test
  void aNewInstanceMapsTheClassArchive() throws IOException {
    cluster.stopInstances();
    startAnInstance();
    long pid = cluster.status().instances().get(0).pid();
    assertThat(text(Path.of("/proc/" + pid, "maps"))).containsPattern("tidefs-namenode.*\\.jsa");
  }

  @Test
  void onlyTheOwnerCanReadAFileWithASecret() throws IOException {
    List<String> secrets = secrets();
    for (String folder : List.of("secrets", "run", "conf")) {
      for (Path file : files(folder)) {
        if (secrets.stream().anyMatch(text(file)::contains)) {
          assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
              .as("the mode of %s", file)
              .endsWith("------");
        }
      }
    }
  }

  @Test
  void noSecretIsInACommandLineOrALog() throws IOException {
    List<Path> exposed = new ArrayList<>(files("logs"));
    for (ProcessHandle process : cluster.status().processes()) {
      exposed.add(Path.of("/proc", Long.toString(process.pid()), "cmdline"));
    }

    List<String> secrets = secrets();
    for (Path file : exposed) {
      assertThat(secrets.stream().anyMatch(text(file)::contains))
          .as("a secret in %s", file)
          .isFalse();
    }
  }

  private static void assertRows(JsonElement rows, String... keys) {
    assertThat(rows.getAsJsonArray())
        .isNotEmpty()
        .allSatisfy(
            row -> {
              assertThat(row.getAsJsonObject().keySet()).containsExactlyInAnyOrder(keys);
              assertThat(row.getAsJsonObject().getAsJsonPrimitive("pid").isNumber()).isTrue();
            });
  }

  /**
   * The store's password, the instances' secret, and the key of the platform's {@code uuid:key}.
   */
  private List<String> secrets() throws IOException {
    List<String> secrets = new ArrayList<>();
    for (Path file : files("secrets")) {
      if (!file.endsWith("store-user")) {
        String line = text(file).strip();
        secrets.add(line.substring(line.indexOf(':') + 1));
      }
    }
    assertThat(secrets.stream().distinct().map(String::length))
        .hasSizeGreaterThanOrEqualTo(3)
        .allMatch(length -> length >= 20);
    return secrets;
  }

  private List<Path> files(String folder) throws IOException {
    try (Stream<Path> walk = Files.walk(cluster.directory().resolve(folder))) {
      return walk.filter(Files::isRegularFile).toList();
    }
  }

  private static String text(Path file) throws IOException {
    return Files.readString(file, ISO_8859_1);
  }
}
