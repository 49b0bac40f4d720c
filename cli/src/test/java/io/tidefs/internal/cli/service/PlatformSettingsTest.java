package io.tidefs.internal.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.platform.PlatformConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlatformSettingsTest {
  @Test
  void survivesTheTripThroughAFile(@TempDir Path directory) throws IOException {
    PlatformConfig config =
        new PlatformConfig(
            1,
            "id:key",
            Map.of("a/b:1", List.of("/my java", "-Dx=\\ \"#é\n")),
            2,
            3,
            Duration.ofSeconds(4),
            Duration.ofSeconds(5),
            Duration.ofMillis(6),
            Path.of("/a b"),
            Path.of("/c=d"));
    ActionPlan actions = ActionPlan.withDefaultLimits("p", "a/b:1", 2, Map.of("k", "\"é\n"));
    Path count = Files.writeString(directory.resolve("count"), "2\n");
    Path file =
        Files.writeString(
            directory.resolve("f"), PropertiesText.of(PlatformSettings.of(config, actions, count)));
    assertThat(PlatformSettings.parse(PropertiesText.read(file))).isEqualTo(config);
    assertThat(PlatformSettings.actions(PropertiesText.read(file))).isEqualTo(actions);
  }
}
