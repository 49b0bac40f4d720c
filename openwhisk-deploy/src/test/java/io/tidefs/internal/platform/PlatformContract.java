package io.tidefs.internal.platform;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * The base of the tests that hold for OpenWhisk and the local platform alike, and so see nothing
 * but the REST API. They run on the local platform, unless {@code -Dopenwhisk.url} names another.
 */
public abstract class PlatformContract {
  protected PlatformApi platform;

  @BeforeEach
  protected void connect(@TempDir Path directory) throws IOException {
    String url = System.getProperty("openwhisk.url");
    platform =
        url == null
            ? new TestPlatform(directory)
            : new PlatformApi(
                url.replaceAll("/+$", ""),
                Objects.requireNonNull(
                        System.getenv("TIDEFS_OPENWHISK_AUTH"),
                        "Set TIDEFS_OPENWHISK_AUTH to the namespace's uuid:key")
                    .strip(),
                System.getProperty("openwhisk.probe-image", "tidefs/probe"),
                "tidefs-contract-" + UUID.randomUUID() + "-");
  }

  @AfterEach
  protected void disconnect() throws IOException {
    if (platform != null) {
      platform.close();
    }
  }
}
