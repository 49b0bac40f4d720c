package io.tidefs.internal.platform;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.Credentials;
import okhttp3.Headers;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** A test's client of any platform that has an image of {@link Probe}. */
public class PlatformApi implements AutoCloseable {
  static final Duration LONG = Duration.ofMinutes(2);

  private static final OkHttpClient HTTP = new OkHttpClient.Builder().readTimeout(LONG).build();
  private static final MediaType JSON = MediaType.get("application/json");

  private final String url;
  private final String auth;
  private final String image;
  private final String prefix;
  private final Set<String> named = ConcurrentHashMap.newKeySet();

  public record Reply(int status, Headers headers, JsonElement body) {
    /** The value at a path such as {@code response/result}, or null. */
    public JsonElement at(String path) {
      JsonElement json = body;
      for (String key : path.split("/")) {
        if (json == null) {
          throw new AssertionError("No " + path + " in the reply " + status + " " + body);
        }
        json = json.getAsJsonObject().get(key);
      }
      return json;
    }

    public String text(String path) {
      if (at(path) == null) {
        throw new AssertionError("No " + path + " in the reply " + status + " " + body);
      }
      return at(path).getAsString();
    }

    String instance() {
      return text("response/result/instance");
    }

    long pid() {
      return Long.parseLong(text("response/result/pid"));
    }
  }

  /** The prefix goes before every action's name, to keep clear of the namespace's own actions. */
  PlatformApi(String url, String auth, String image, String prefix) {
    this.url = url;
    this.auth = auth;
    this.image = image;
    this.prefix = prefix;
  }

  /** JSON, which may be written with single quotes or none. */
  public static JsonElement json(String text) {
    return JsonParser.parseString(text);
  }

  static void eventually(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + LONG.toNanos();
    while (!condition.call()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("The condition never held");
      }
      Thread.sleep(10);
    }
  }

  public String url() {
    return url;
  }

  public String auth() {
    return auth;
  }

  public String image() {
    return image;
  }

  /** What the platform calls the action. It is deleted at the end. */
  public String fullName(String name) {
    named.add(prefix + name);
    return prefix + name;
  }

  /** Creates or updates an action, which is the probe unless the fields say otherwise. */
  public Reply put(String name, String fields) throws IOException {
    JsonObject action = json(fields).getAsJsonObject();
    if (!action.has("exec")) {
      action.add("exec", json("{kind: blackbox, image: '" + image + "'}"));
    }
    return send("PUT", name + "?overwrite=true", action.toString());
  }

  Reply invoke(String name, String payload) throws IOException {
    return send("POST", name + "?blocking=true", json(payload).toString());
  }

  /** The target is an action's name, with or without a query. */
  public Reply send(String method, String target, String body) throws IOException {
    fullName(target.split("\\?")[0]);
    return send(method, "_/actions/" + prefix + target, body, auth);
  }

  Reply send(String method, String path, String body, String key) throws IOException {
    Request.Builder request =
        new Request.Builder()
            .url(url + "/api/v1/namespaces/" + path)
            .method(method, body == null ? null : RequestBody.create(body, JSON));
    if (key != null) {
      request.header("Authorization", Credentials.basic(key.split(":")[0], key.split(":")[1]));
    }
    try (Response response = HTTP.newCall(request.build()).execute()) {
      return new Reply(response.code(), response.headers(), json(response.body().string()));
    }
  }

  @Override
  public void close() throws IOException {
    for (String name : named) {
      send("DELETE", "_/actions/" + name, null, auth);
    }
  }
}
