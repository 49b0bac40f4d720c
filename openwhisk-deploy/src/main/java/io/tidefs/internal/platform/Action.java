package io.tidefs.internal.platform;

import com.google.gson.JsonObject;

/**
 * One version of an action.
 *
 * @param revision differs after every write, even if a deleted action's name and version return
 */
record Action(
    String name,
    long revision,
    String version,
    boolean publish,
    long updated,
    Exec exec,
    Limits limits,
    Bindings parameters,
    Bindings annotations) {
  /** The platform has one user, with this namespace. */
  static final String NAMESPACE = "guest";

  String qualifiedName() {
    return "/" + NAMESPACE + "/" + name;
  }

  /** Whether callers are barred from overriding this parameter. */
  boolean reserves(String key) {
    return parameters.defines(key) && annotations.isTrue("final");
  }

  /** The fields that an action and its activations share. */
  JsonObject identity() {
    JsonObject json = Json.object("namespace", NAMESPACE);
    json.addProperty("name", name);
    json.addProperty("version", version);
    json.addProperty("publish", publish);
    return json;
  }

  JsonObject toJson(boolean withCode) {
    JsonObject json = identity();
    json.addProperty("updated", updated);
    json.add("exec", exec.toJson(withCode));
    json.add("limits", limits.toJson());
    json.add("parameters", parameters.toJson());
    json.add("annotations", annotations.toJson());
    return json;
  }
}
