package io.tidefs.internal.platform;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Locale;

/** One invocation of an action: the messages that carry it out, and its record. */
final class Activation {
  private final String id = Call.newId();
  private final long accepted = System.currentTimeMillis();
  private final Action action;
  private final JsonObject payload;
  private final String transactionId;
  private long started = accepted;
  private long initMillis = -1;

  Activation(Action action, JsonObject payload, String transactionId) {
    this.action = action;
    this.payload = payload;
    this.transactionId = transactionId;
  }

  String id() {
    return id;
  }

  Action action() {
    return action;
  }

  /** Ends the wait for an instance. */
  void markStarted() {
    started = System.currentTimeMillis();
  }

  void markInitialized() {
    initMillis = System.currentTimeMillis() - started;
  }

  JsonObject initMessage() {
    JsonObject environment = action.parameters().environment(payload);
    for (var field : context().entrySet()) {
      environment.add("__OW_" + field.getKey().toUpperCase(Locale.ROOT), field.getValue());
    }
    JsonObject value = action.exec().initFields();
    value.addProperty("name", action.name());
    value.add("env", environment);
    return Json.object("value", value);
  }

  JsonObject runMessage() {
    JsonObject message = context();
    message.add("value", action.parameters().arguments(payload));
    return message;
  }

  private JsonObject context() {
    long deadline = System.currentTimeMillis() + action.limits().timeoutMillis();
    JsonObject context = Json.object("namespace", Action.NAMESPACE);
    context.addProperty("action_name", action.qualifiedName());
    context.addProperty("action_version", action.version());
    context.addProperty("activation_id", id);
    context.addProperty("transaction_id", transactionId);
    context.addProperty("deadline", Long.toString(deadline));
    return context;
  }

  JsonObject toRecord(Outcome outcome) {
    JsonArray annotations = new JsonArray();
    annotations.add(Json.pair("waitTime", new JsonPrimitive(started - accepted)));
    if (initMillis >= 0) {
      annotations.add(Json.pair("initTime", new JsonPrimitive(initMillis)));
    }
    long ended = System.currentTimeMillis();
    JsonObject json = action.identity();
    json.addProperty("activationId", id);
    json.addProperty("subject", Action.NAMESPACE);
    json.addProperty("start", started);
    json.addProperty("end", ended);
    json.addProperty("duration", ended - started);
    json.add("logs", new JsonArray());
    json.add("annotations", annotations);
    json.add("response", outcome.toJson());
    return json;
  }
}
