package io.tidefs.internal.store.backend;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoresTest {
  @Test
  void namesWhatIsMissingForClusterj(@TempDir Path directory) throws IOException {
    Path jar = directory.resolve("clusterj.jar");
    assertRefused("", "does not name ClusterJ's jar");
    assertRefused(jar.toString(), "can be read, not " + jar);
    assertRefused("pom.xml", "absolute paths");

    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("com/mysql/clusterj/ClusterJHelper.class"));
    }
    assertRefused(jar.toString(), "does not name tidefs-clusterj.jar");
  }

  private static void assertRefused(String files, String why) {
    Map<String, String> values =
        Map.of(
            Settings.CLUSTERJ_CONNECT_STRING.name(),
            "127.0.0.1:1186",
            Settings.CLUSTERJ_FILES.name(),
            files);
    assertThatThrownBy(() -> Stores.open(new Settings(values::get), 1))
        .hasMessageContainingAll("tidefs.store.clusterj.files", why);
  }
}
