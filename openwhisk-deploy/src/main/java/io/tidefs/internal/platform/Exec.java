package io.tidefs.internal.platform;

import com.google.gson.JsonObject;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a blackbox action runs. The platform has no language runtimes, so no other kind. */
record Exec(String image, @Nullable String code, @Nullable String main) {
  static final String KIND = "blackbox";
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]+={0,2}");

  static Exec parse(JsonObject json) {
    String image = Json.string(json.get("image"));
    if (!KIND.equals(Json.string(json.get("kind"))) || image == null || image.isBlank()) {
      throw Refusal.badRequest("This platform runs only actions of kind blackbox, with an image.");
    }
    return new Exec(image, Json.string(json.get("code")), Json.string(json.get("main")));
  }

  JsonObject toJson(boolean withCode) {
    JsonObject json = Json.object("kind", KIND);
    json.addProperty("image", image);
    json.addProperty("binary", isBinary());
    if (main != null) {
      json.addProperty("main", main);
    }
    if (withCode && code != null) {
      json.addProperty("code", code);
    }
    return json;
  }

  /** This part of the {@code /init} message. */
  JsonObject initFields() {
    JsonObject json = Json.object("main", main != null ? main : "main");
    json.addProperty("binary", isBinary());
    if (code != null) {
      json.addProperty("code", code);
    }
    return json;
  }

  private boolean isBinary() {
    return code != null && code.length() % 4 == 0 && BASE64.matcher(code).matches();
  }
}
