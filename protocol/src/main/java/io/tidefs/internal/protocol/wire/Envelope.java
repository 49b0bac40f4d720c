package io.tidefs.internal.protocol.wire;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Base64;

/** Carries a binary message in a JSON object, which is all that OpenWhisk passes on. */
public final class Envelope<T> {
  private static final String VERSION_KEY = "protocol";
  // Not "error": OpenWhisk would turn that into a 502, which looks like a lost instance.
  private static final String REFUSAL_KEY = "refused";

  private final String key;
  private final Codec<T> codec;

  public Envelope(String key, Class<T> type) {
    this.key = key;
    this.codec = new Codec<>(type);
  }

  public JsonObject wrap(T message) {
    JsonObject json = new JsonObject();
    json.addProperty(VERSION_KEY, Codec.VERSION);
    json.addProperty(key, Base64.getEncoder().encodeToString(codec.encode(message)));
    return json;
  }

  /** The answer to an envelope that could not be opened. {@link #unwrap} throws its reason. */
  public static JsonObject refusal(String reason) {
    JsonObject json = new JsonObject();
    json.addProperty(REFUSAL_KEY, reason);
    return json;
  }

  /**
   * Takes the message out.
   *
   * @throws WireException if the object holds none that this release understands
   */
  public T unwrap(JsonObject json) {
    return unwrap(json, Integer.MAX_VALUE);
  }

  /** As {@link #unwrap(JsonObject)}, but refuses a message of more than {@code maxBytes}. */
  public T unwrap(JsonObject json, int maxBytes) {
    if (json.has(REFUSAL_KEY)) {
      throw new WireException(text(json, REFUSAL_KEY));
    }
    String version = text(json, VERSION_KEY);
    if (!version.equals(Integer.toString(Codec.VERSION))) {
      throw new WireException(
          "Protocol version " + version + " was offered, but this side speaks " + Codec.VERSION);
    }
    byte[] message = bytes(json);
    if (message.length > maxBytes) {
      throw WireException.tooLarge(message.length, maxBytes);
    }
    return codec.decode(message);
  }

  private byte[] bytes(JsonObject json) {
    try {
      return Base64.getDecoder().decode(text(json, key));
    } catch (IllegalArgumentException e) {
      throw new WireException("The field \"" + key + "\" is not Base64", e);
    }
  }

  private static String text(JsonObject json, String field) {
    if (json.get(field) instanceof JsonPrimitive value) {
      return value.getAsString();
    }
    throw new WireException("The field \"" + field + "\" is missing");
  }
}
