package io.tidefs.internal.platform;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;

/** An action's limits. */
record Limits(int timeoutMillis, int memoryMb, int logsMb, int concurrency, int instances) {
  private static final int UNLIMITED = Integer.MAX_VALUE;
  static final Limits DEFAULT = new Limits(60_000, 256, 10, 1, UNLIMITED);

  /** These limits, with those that the request names replaced. */
  Limits updatedBy(JsonObject request, PlatformConfig platform) {
    return new Limits(
        read(request, "timeout", timeoutMillis, 100, 300_000),
        read(request, "memory", memoryMb, 128, platform.memoryMb()),
        read(request, "logs", logsMb, 0, 10),
        read(request, "concurrency", concurrency, 1, 500),
        read(request, "instances", instances, 1, platform.maxInFlight()));
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("timeout", timeoutMillis);
    json.addProperty("memory", memoryMb);
    json.addProperty("logs", logsMb);
    json.addProperty("concurrency", concurrency);
    if (instances != UNLIMITED) {
      json.addProperty("instances", instances);
    }
    return json;
  }

  private static int read(JsonObject request, String name, int current, int min, int max) {
    JsonElement given = request.get(name);
    if (given == null || given.isJsonNull()) {
      return current;
    }
    if (given instanceof JsonPrimitive number
        && number.isNumber()
        && number.getAsString().matches("\\d{1,9}")
        && number.getAsInt() >= min
        && number.getAsInt() <= max) {
      return number.getAsInt();
    }
    throw Refusal.badRequest(
        "The limit " + name + " must be a whole number from " + min + " to " + max + ".");
  }
}
