package io.tidefs.internal.cli.service;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.platform.PlatformConfig;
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

  public static Map<String, String> of(PlatformConfig config, ActionPlan actions) {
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
    values.put("actions", new Gson().toJson(actions));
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

  static ActionPlan actions(Map<String, String> values) {
    return new Gson().fromJson(get(values, "actions"), ActionPlan.class);
  }

  private static String get(Map<String, String> values, String name) {
    return Objects.requireNonNull(values.get(name), "The platform's settings lack " + name);
  }
}
