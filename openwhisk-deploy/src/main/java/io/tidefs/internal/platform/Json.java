package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.tidefs.internal.protocol.wire.JsonText;
import org.jspecify.annotations.Nullable;

/** Strict JSON, and the small shapes that OpenWhisk repeats. */
final class Json {
  private Json() {}

  /** The document, or JSON's null if the bytes are not exactly one. */
  static JsonElement parse(byte[] bytes) {
    return JsonText.parse(bytes);
  }

  static byte[] bytes(JsonElement json) {
    return json.toString().getBytes(UTF_8);
  }

  static @Nullable String string(@Nullable JsonElement json) {
    return json instanceof JsonPrimitive text && text.isString() ? text.getAsString() : null;
  }

  static boolean isTrue(@Nullable JsonElement json) {
    return json instanceof JsonPrimitive flag && flag.isBoolean() && flag.getAsBoolean();
  }

  static JsonObject object(String key, JsonElement value) {
    JsonObject object = new JsonObject();
    object.add(key, value);
    return object;
  }

  static JsonObject object(String key, String value) {
    return object(key, new JsonPrimitive(value));
  }

  /** An element of a list of parameters or annotations. */
  static JsonObject pair(String key, JsonElement value) {
    JsonObject pair = object("key", key);
    pair.add("value", value);
    return pair;
  }
}
