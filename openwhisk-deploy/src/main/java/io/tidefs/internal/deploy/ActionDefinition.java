package io.tidefs.internal.deploy;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.tidefs.internal.protocol.settings.Settings;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One deployment's action, in the form that OpenWhisk takes. */
final class ActionDefinition {
  private static final int TIMEOUT_MILLIS = 60_000;

  private final JsonObject exec = new JsonObject();
  private final JsonObject limits = new JsonObject();
  private final JsonArray parameters = new JsonArray();

  // Without it, a caller could replace the settings of an instance by causing its cold start.
  private final JsonObject finalAnnotation = pair("final", new JsonPrimitive(true));

  ActionDefinition(ActionPlan plan, int deployment) {
    exec.addProperty("kind", "blackbox");
    exec.addProperty("image", plan.image());

    limits.addProperty("timeout", TIMEOUT_MILLIS);
    limits.addProperty("memory", plan.memoryMb());
    limits.addProperty("logs", 0);
    limits.addProperty("concurrency", plan.concurrency());
    limits.addProperty("instances", plan.instances());

    Map<String, String> settings = new TreeMap<>(plan.settings());
    settings.put(Settings.DEPLOYMENT.name(), Integer.toString(deployment));
    settings.forEach(
        (name, value) -> {
          JsonObject parameter = pair(name, new JsonPrimitive(value));
          parameter.addProperty("init", true);
          parameters.add(parameter);
        });
  }

  JsonObject toJson() {
    JsonArray annotations = new JsonArray();
    annotations.add(finalAnnotation);
    JsonObject action = new JsonObject();
    action.add("exec", exec);
    action.add("limits", limits);
    action.add("parameters", parameters);
    action.add("annotations", annotations);
    return action;
  }

  /** Whether the platform's copy says the same, apart from order and the fields that it adds. */
  boolean matches(JsonObject deployed) {
    return deployed.get("exec") instanceof JsonObject deployedExec
        && deployedExec.entrySet().containsAll(exec.entrySet())
        && deployed.get("limits") instanceof JsonObject deployedLimits
        && matchesLimits(deployedLimits)
        && elements(deployed.get("parameters")).equals(elements(parameters))
        && elements(deployed.get("annotations")).contains(finalAnnotation);
  }

  private boolean matchesLimits(JsonObject deployed) {
    JsonObject expected = limits.deepCopy();
    if (!deployed.has("instances")) {
      // OpenWhisk before 2.0 drops this limit, so sending it again would change nothing.
      expected.remove("instances");
    }
    return deployed.entrySet().containsAll(expected.entrySet());
  }

  private static Set<JsonElement> elements(@Nullable JsonElement json) {
    return json instanceof JsonArray array ? Set.copyOf(array.asList()) : Set.of();
  }

  private static JsonObject pair(String key, JsonElement value) {
    JsonObject pair = new JsonObject();
    pair.addProperty("key", key);
    pair.add("value", value);
    return pair;
  }
}
