package io.tidefs.internal.platform;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.OptionalLong;

/**
 * How an activation ended.
 *
 * @param size the length of the instance's reply, if there was one
 */
record Outcome(Status status, JsonElement result, OptionalLong size) {
  enum Status {
    SUCCESS("success", 200),
    APPLICATION_ERROR("application error", 502),
    DEVELOPER_ERROR("action developer error", 502),
    PLATFORM_ERROR("whisk internal error", 500);

    private final String text;
    private final int httpStatus;

    Status(String text, int httpStatus) {
      this.text = text;
      this.httpStatus = httpStatus;
    }

    int httpStatus() {
      return httpStatus;
    }
  }

  static Outcome failure(Status status, String message) {
    return new Outcome(status, Json.object("error", message), OptionalLong.empty());
  }

  /** What a reply to {@code /run}, or a refusal of {@code /init}, amounts to. */
  static Outcome of(RuntimeClient.Reply reply) {
    OptionalLong size = OptionalLong.of(reply.size());
    Status fault = reply.status() == 200 ? Status.APPLICATION_ERROR : Status.DEVELOPER_ERROR;
    if (reply.size() > RestApi.MAX_PAYLOAD_BYTES) {
      String message = "The result is larger than " + RestApi.MAX_PAYLOAD_BYTES + " bytes.";
      return new Outcome(fault, Json.object("error", message), size);
    }
    JsonElement body = reply.body();
    if (body instanceof JsonObject object && object.has("error")) {
      return new Outcome(fault, Json.object("error", object.get("error")), size);
    }
    if (reply.status() == 200 && (body.isJsonObject() || body.isJsonArray())) {
      return new Outcome(Status.SUCCESS, body, size);
    }
    String message = "The action answered HTTP " + reply.status() + " without a JSON result.";
    return new Outcome(Status.DEVELOPER_ERROR, Json.object("error", message), size);
  }

  JsonObject toJson() {
    JsonObject json = Json.object("status", status.text);
    json.addProperty("success", status == Status.SUCCESS);
    json.add("result", result);
    size.ifPresent(bytes -> json.addProperty("size", bytes));
    return json;
  }
}
