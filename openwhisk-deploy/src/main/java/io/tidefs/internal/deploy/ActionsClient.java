package io.tidefs.internal.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Reads, writes and deletes the actions of one namespace, and explains refusals. */
final class ActionsClient implements AutoCloseable {
  private static final MediaType JSON = MediaType.get("application/json");
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  // The reply to a write repeats the action, with its code.
  private static final int MAX_REPLY_BYTES = ActionCode.MAX_BASE64_BYTES + (4 << 20);
  private static final int WRITE_ATTEMPTS = 3;

  private final OkHttpClient http =
      new OkHttpClient.Builder()
          .callTimeout(TIMEOUT)
          .readTimeout(TIMEOUT)
          .followRedirects(false)
          .build();
  private final HttpUrl base;
  private final String namespace;
  private final String authorization;

  private record Reply(int status, @Nullable JsonObject body) {}

  ActionsClient(String url, String namespace, String auth) {
    HttpUrl parsed = HttpUrl.parse(url);
    if (parsed == null) {
      throw new IllegalArgumentException("OpenWhisk's URL must start with http:// or https://");
    }
    String[] halves = auth.strip().split(":", 2);
    if (halves.length != 2) {
      throw new IllegalArgumentException("OpenWhisk's key must have the form uuid:key");
    }
    this.base = parsed;
    this.namespace = namespace;
    this.authorization = Credentials.basic(halves[0], halves[1], UTF_8);
  }

  Optional<JsonObject> get(String action) throws IOException {
    Reply reply = send("GET", url(action).addQueryParameter("code", "false"), null);
    return reply.status() == 404 ? Optional.empty() : Optional.of(accepted(reply, "read", action));
  }

  void put(String action, JsonObject definition) throws IOException {
    HttpUrl.Builder url = url(action).addQueryParameter("overwrite", "true");
    accepted(write("PUT", url, RequestBody.create(definition.toString(), JSON)), "write", action);
  }

  void delete(String action) throws IOException {
    Reply reply = write("DELETE", url(action), null);
    if (reply.status() != 404) {
      accepted(reply, "delete", action);
    }
  }

  @Override
  public void close() {
    http.connectionPool().evictAll();
  }

  private HttpUrl.Builder url(String action) {
    return base.newBuilder()
        .addPathSegments("api/v1/namespaces")
        .addPathSegment(namespace)
        .addPathSegment("actions")
        .addPathSegment(action);
  }

  // A 409 here means that another writer got in between the platform's own read and write.
  private Reply write(String method, HttpUrl.Builder url, @Nullable RequestBody body)
      throws IOException {
    Reply reply = send(method, url, body);
    for (int attempt = 1; attempt < WRITE_ATTEMPTS && reply.status() == 409; attempt++) {
      reply = send(method, url, body);
    }
    return reply;
  }

  private Reply send(String method, HttpUrl.Builder url, @Nullable RequestBody body)
      throws IOException {
    Request request =
        new Request.Builder()
            .url(url.build())
            .header("Authorization", authorization)
            .method(method, body)
            .build();
    try (Response response = http.newCall(request).execute()) {
      return new Reply(response.code(), objectIn(response.peekBody(MAX_REPLY_BYTES).string()));
    } catch (IOException e) {
      throw new IOException("Cannot reach OpenWhisk at " + address() + ": " + e.getMessage(), e);
    }
  }

  private static @Nullable JsonObject objectIn(String text) {
    try {
      return JsonParser.parseString(text) instanceof JsonObject object ? object : null;
    } catch (JsonParseException e) {
      return null; // A proxy in front of the platform answers in HTML.
    }
  }

  private JsonObject accepted(Reply reply, String verb, String action) throws IOException {
    JsonObject body = reply.body();
    if (reply.status() == 200 && body != null) {
      return body;
    }
    String detail =
        body != null && body.get("error") instanceof JsonPrimitive error
            ? ": " + error.getAsString()
            : "";
    String message =
        "Cannot %s the action %s at %s: %s (HTTP %d%s)"
            .formatted(verb, action, address(), explain(reply.status()), reply.status(), detail);
    boolean mayPass = reply.status() == 409 || reply.status() == 429 || reply.status() >= 500;
    throw mayPass ? new IOException(message) : new RefusedException(message);
  }

  private String explain(int status) {
    return switch (status) {
      case 400 -> "OpenWhisk finds it invalid; it may lack the kind, or its limits need raising";
      case 401 -> "OpenWhisk does not accept the key";
      case 403 -> "the key has no right to the namespace " + namespace;
      case 409 -> "someone else keeps changing it";
      case 413 -> "its settings or its code are larger than OpenWhisk allows";
      case 429 -> "OpenWhisk is throttling this namespace";
      default -> status >= 500 ? "OpenWhisk is failing" : "this does not look like OpenWhisk's API";
    };
  }

  private String address() {
    return base.host() + ":" + base.port();
  }
}
