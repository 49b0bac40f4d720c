package io.tidefs.internal.cli.service;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.platform.PlatformConfig;
import io.tidefs.internal.protocol.Routing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Carries a platform's configuration and actions to its process, as a properties file's values. */
public final class PlatformSettings {
  private static final TypeToken<Map<String, List<String>>> IMAGES = new TypeToken<>() {};

  private PlatformSettings() {}

  /**
   * Gives the same values for any number of deployments, so that a new number needs no restart.
   *
   * @param actionCount the file in which the platform finds that number when it starts
   */
  public static Map<String, String> of(
      PlatformConfig config, ActionPlan actions, Path actionCount) {
    Map<String, String> values =
        new HashMap<>(
            Map.of(
                "port", Integer.toString(config.port()),
                "auth", config.auth(),
                "images", new Gson().toJson(config.images(), IMAGES.getType()),
                "memory-mb", Integer.toString(config.memoryMb()),
                "max-in-flight", Integer.toString(config.maxInFlight()),
                "max-wait", config.maxWait().toString(),
                "idle", config.idle().toString(),
                "stop-grace", config.stopGrace().toString(),
                "records", config.records().toString(),
                "logs", config.logs().toString()));
    values.put("actions", new Gson().toJson(actions.withDeployments(1)));
    values.put("action-count", actionCount.toString());
    return values;
  }

  static PlatformConfig parse(Map<String, String> values) {
    return new PlatformConfig(
        Integer.parseInt(get(values, "port")),
        get(values, "auth"),
        new Gson().fromJson(get(values, "images"), IMAGES),
        Integer.parseInt(get(values, "memory-mb")),
        Integer.parseInt(get(values, "max-in-flight")),
        Duration.parse(get(values, "max-wait")),
        Duration.parse(get(values, "idle")),
        Duration.parse(get(values, "stop-grace")),
        Path.of(get(values, "records")),
        Path.of(get(values, "logs")));
  }

  static ActionPlan actions(Map<String, String> values) throws IOException {
    return new Gson()
        .fromJson(get(values, "actions"), ActionPlan.class)
        .withDeployments(actionCountIn(Path.of(get(values, "action-count"))));
  }

  /**
   * The number in the file. If it is missing or damaged, there is one action until the next `up`.
   */
  public static int actionCountIn(Path file) throws IOException {
    String text =
        Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1).strip() : "";
    int count = text.matches("[1-9]\\d{0,8}") ? Integer.parseInt(text) : 1;
    return Math.min(count, Routing.MAX_DEPLOYMENTS);
  }

  private static String get(Map<String, String> values, String name) {
    return Objects.requireNonNull(values.get(name), "The platform's settings lack " + name);
  }
}
