package io.tidefs.internal.platform;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import okhttp3.Credentials;
import okhttp3.Headers;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** A local platform with {@link TestAction} as its image "echo", and a client for it. */
public final class TestPlatform implements AutoCloseable {
  public static final String AUTH = "user:key";
  static final int MAX_IN_FLIGHT = 6;
  static final Duration LONG = Duration.ofMinutes(2);

  private static final OkHttpClient HTTP = new OkHttpClient.Builder().readTimeout(LONG).build();

  private final LocalPlatform platform;
  private final InstanceRecords records;

  public record Reply(int status, Headers headers, JsonElement body) {
    /** The value at a path such as {@code response/result}, or null. */
    public JsonElement at(String path) {
      JsonElement json = body;
      for (String key : path.split("/")) {
        json = json.getAsJsonObject().get(key);
      }
      return json;
    }

    public String text(String path) {
      return at(path).getAsString();
    }

    long pid() {
      return at("response/result/pid").getAsLong();
    }
  }

  public TestPlatform(Path directory) throws IOException {
    this(directory, LONG);
  }

  public TestPlatform(Path directory, Map<String, JsonObject> actions) throws IOException {
    this(directory, LONG, actions);
  }

  TestPlatform(Path directory, Duration idle) throws IOException {
    this(directory, idle, Map.of());
  }

  private TestPlatform(Path directory, Duration idle, Map<String, JsonObject> actions)
      throws IOException {
    List<String> echo =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            TestAction.class.getName());
    records = new InstanceRecords(directory.resolve("records"));
    platform =
        LocalPlatform.start(
            new PlatformConfig(
                0,
                AUTH,
                Map.of("echo", echo, "crash", List.of("false")),
                1024,
                MAX_IN_FLIGHT,
                LONG,
                idle,
                Duration.ofMillis(200),
                directory.resolve("records"),
                directory.resolve("logs")),
            actions);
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
    return platform.url();
  }

  List<Long> pids() throws IOException {
    return records.running().stream().map(entry -> entry.process().pid()).toList();
  }

  /** Creates or updates an action, of the image "echo" unless the fields name another. */
  public Reply put(String name, String fields) throws IOException {
    JsonObject action = json(fields).getAsJsonObject();
    if (!action.has("exec")) {
      action.add("exec", json("{kind: blackbox, image: echo}"));
    }
    return send("PUT", name + "?overwrite=true", action.toString());
  }

  Reply invoke(String name, String payload) throws IOException {
    return send("POST", name + "?blocking=true", json(payload).toString());
  }

  public Reply send(String method, String action, String body) throws IOException {
    return send(method, "_/actions/" + action, body, AUTH);
  }

  Reply send(String method, String path, String body, String auth) throws IOException {
    Request.Builder request =
        new Request.Builder()
            .url(url() + "/api/v1/namespaces/" + path)
            .method(method, body == null ? null : RequestBody.create(body, null));
    if (auth != null) {
      request.header("Authorization", Credentials.basic(auth.split(":")[0], auth.split(":")[1]));
    }
    try (Response response = HTTP.newCall(request.build()).execute()) {
      if (response.header("Content-Length") == null) {
        throw new AssertionError("The reply has no Content-Length");
      }
      return new Reply(response.code(), response.headers(), json(response.body().string()));
    }
  }

  @Override
  public void close() throws IOException {
    platform.close();
  }
}
