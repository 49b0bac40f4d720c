package io.tidefs.internal.platform;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a platform of its own. */
public abstract class PlatformFixture {
  @TempDir protected Path directory;
  protected TestPlatform platform;

  @BeforeEach
  protected void startPlatform() throws IOException {
    platform = new TestPlatform(directory);
  }

  @AfterEach
  protected void stopPlatform() throws IOException {
    platform.close();
  }
}
