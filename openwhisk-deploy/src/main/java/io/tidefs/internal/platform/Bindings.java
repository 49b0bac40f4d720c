package io.tidefs.internal.platform;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.HashSet;
import java.util.Set;

/** An action's parameters or annotations. Never changed once made. */
final class Bindings {
  static final Bindings NONE = new Bindings(new JsonObject(), Set.of());

  private final JsonObject values;
  private final Set<String> initKeys;

  private Bindings(JsonObject values, Set<String> initKeys) {
    this.values = values;
    this.initKeys = initKeys;
  }

  static Bindings parse(JsonArray pairs) {
    JsonObject values = new JsonObject();
    Set<String> initKeys = new HashSet<>();
    for (JsonElement element : pairs) {
      JsonObject pair = element instanceof JsonObject object ? object : new JsonObject();
      String key = Json.string(pair.get("key"));
      if (key == null || key.isBlank() || !pair.has("value")) {
        throw Refusal.badRequest("Each parameter and annotation needs a key and a value.");
      }
      values.add(key, pair.get("value"));
      if (Json.isTrue(pair.get("init"))) {
        initKeys.add(key);
      }
    }
    return new Bindings(values, initKeys);
  }

  Bindings with(String key, JsonElement value) {
    JsonObject copy = values.deepCopy();
    copy.add(key, value);
    return new Bindings(copy, initKeys);
  }

  Bindings withAll(Bindings others) {
    JsonObject copy = values.deepCopy();
    others.values.asMap().forEach(copy::add);
    return new Bindings(copy, initKeys);
  }

  Bindings without(Set<String> keys) {
    JsonObject copy = values.deepCopy();
    keys.forEach(copy::remove);
    return new Bindings(copy, initKeys);
  }

  boolean defines(String key) {
    return values.has(key) && !values.get(key).isJsonNull();
  }

  boolean isTrue(String key) {
    return Json.isTrue(values.get(key));
  }

  /** What {@code /init} gets: the parameters marked for it, as text. The payload overrides them. */
  JsonObject environment(JsonObject payload) {
    JsonObject environment = new JsonObject();
    for (String key : initKeys) {
      JsonElement value = payload.has(key) ? payload.get(key) : values.get(key);
      String text = value.isJsonNull() ? "" : Json.string(value);
      environment.addProperty(key, text != null ? text : value.toString());
    }
    return environment;
  }

  /** What {@code /run} gets: the other parameters, overridden by the payload. */
  JsonObject arguments(JsonObject payload) {
    JsonObject arguments = new JsonObject();
    addRunValues(values, arguments);
    addRunValues(payload, arguments);
    return arguments;
  }

  private void addRunValues(JsonObject from, JsonObject to) {
    for (var entry : from.entrySet()) {
      if (!initKeys.contains(entry.getKey())) {
        to.add(entry.getKey(), entry.getValue());
      }
    }
  }

  JsonArray toJson() {
    JsonArray pairs = new JsonArray();
    for (var entry : values.entrySet()) {
      JsonObject pair = Json.pair(entry.getKey(), entry.getValue());
      if (initKeys.contains(entry.getKey())) {
        pair.addProperty("init", true);
      }
      pairs.add(pair);
    }
    return pairs;
  }
}
