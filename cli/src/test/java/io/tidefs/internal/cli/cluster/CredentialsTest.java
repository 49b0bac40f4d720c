package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CredentialsTest {
  private static final Map<String, String> EXTERNAL = Map.of("store", "jdbc:mariadb://host/db");

  @TempDir Path directory;

  @Test
  void makesSecretsOnceInFilesThatOnlyTheOwnerReads() throws IOException {
    Credentials first = load(Map.of(), Map.of());

    assertThat(load(Map.of(), Map.of())).isEqualTo(first);
    assertThat(first.storePassword()).hasSize(32).isNotEqualTo(first.peerSecret());
    assertThat(first.toString()).doesNotContain(first.storePassword());
    try (Stream<Path> files = Files.list(directory)) {
      assertThat(files)
          .hasSize(3)
          .allSatisfy(
              file ->
                  assertThat(Files.getPosixFilePermissions(file))
                      .isEqualTo(PosixFilePermissions.fromString("rw-------")));
    }
  }

  @Test
  void remembersAnExternalPasswordApartFromTheEmbeddedOne() throws IOException {
    Map<String, String> environment =
        Map.of(Credentials.STORE_USER, "ops", Credentials.STORE_PASSWORD, " p\\w ");
    String embedded = load(Map.of(), environment).storePassword();

    load(EXTERNAL, environment);

    assertThat(load(EXTERNAL, Map.of()).storePassword()).isEqualTo(" p\\w ");
    assertThat(load(Map.of(), Map.of()).storePassword()).isEqualTo(embedded).hasSize(32);
  }

  @Test
  void saysWhereAMissingSecretGoes() {
    assertThatThrownBy(() -> load(Map.of("openwhisk", "https://host"), Map.of()))
        .hasMessageContainingAll("TIDEFS_OPENWHISK_AUTH", "openwhisk-auth");
  }

  private Credentials load(Map<String, String> flags, Map<String, String> environment)
      throws IOException {
    return Credentials.load(
        directory, ClusterOptions.load(directory.resolve("none"), flags), environment);
  }
}
