package io.tidefs.internal.deploy;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.tidefs.internal.protocol.FunctionEntry;
import io.tidefs.internal.protocol.settings.Settings;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One deployment's action, in the form that OpenWhisk takes. */
final class ActionDefinition {
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final String BLACKBOX = "blackbox";
  private static final String DEFAULT_VERSION = ":default";

  private final String kind;
  private final JsonObject exec = new JsonObject();
  private final JsonObject limits = new JsonObject();
  private final JsonArray parameters = new JsonArray();
  private final JsonArray annotations = new JsonArray();

  ActionDefinition(ActionPlan plan, int deployment) {
    ActionCode code = plan.code();
    kind = code == null ? BLACKBOX : code.kind();
    exec.addProperty("kind", kind);
    if (kind.equals(BLACKBOX)) {
      exec.addProperty("image", plan.image());
    }

    limits.addProperty("timeout", TIMEOUT_MILLIS);
    limits.addProperty("memory", plan.memoryMb());
    limits.addProperty("logs", 0);
    limits.addProperty("concurrency", plan.concurrency());
    limits.addProperty("instances", plan.instances());

    // Without it, a caller could replace the settings of an instance by causing its cold start.
    annotations.add(pair("final", new JsonPrimitive(true)));

    Map<String, String> settings = new TreeMap<>(plan.settings());
    settings.put(Settings.DEPLOYMENT.name(), Integer.toString(deployment));
    if (code == null) {
      settings.forEach(this::addInitParameter);
    } else {
      addPlainFunction(code, settings);
    }
  }

  private void addInitParameter(String name, String value) {
    JsonObject parameter = pair(name, new JsonPrimitive(value));
    parameter.addProperty("init", true);
    parameters.add(parameter);
  }

  private void addPlainFunction(ActionCode code, Map<String, String> settings) {
    exec.addProperty("main", FunctionEntry.MAIN_CLASS);
    exec.addProperty("code", code.base64());
    // So that the code can be compared without fetching it.
    annotations.add(pair("tidefs-code-sha256", new JsonPrimitive(code.sha256())));
    JsonObject values = new JsonObject();
    settings.forEach(values::addProperty);
    parameters.add(pair(FunctionEntry.SETTINGS, values));
  }

  JsonObject toJson() {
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
        && matchesExec(deployedExec)
        && deployed.get("limits") instanceof JsonObject deployedLimits
        && matchesLimits(deployedLimits)
        && elements(deployed.get("parameters")).equals(elements(parameters))
        && elements(deployed.get("annotations")).containsAll(elements(annotations));
  }

  private boolean matchesExec(JsonObject deployed) {
    return deployed.get("kind") instanceof JsonPrimitive deployedKind
        && matchesKind(deployedKind.getAsString())
        && Objects.equals(deployed.get("image"), exec.get("image"))
        && Objects.equals(deployed.get("main"), exec.get("main"));
  }

  // OpenWhisk stores the version that java:default stands for.
  private boolean matchesKind(String deployed) {
    return kind.endsWith(DEFAULT_VERSION)
        ? deployed.startsWith(kind.replace(DEFAULT_VERSION, ":"))
        : deployed.equals(kind);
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
