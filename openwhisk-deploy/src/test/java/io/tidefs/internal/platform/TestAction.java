package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/**
 * An action in a JVM of its own. It echoes what it was sent, unless the payload says otherwise:
 * {@code status} and {@code body} give the reply, {@code pad} its size, {@code chunked} its
 * framing, and {@code gate} a file to wait for. {@code refuseOnce} names a file whose maker answers
 * 503.
 */
public final class TestAction {
  private static volatile JsonObject init;

  public static void main(String[] args) throws IOException {
    String[] address = System.getenv("TIDEFS_ACTION_ADDRESS").split(":");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(address[0], Integer.parseInt(address[1])), 0);
    server.createContext("/", TestAction::handle);
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
  }

  private static void handle(HttpExchange exchange) throws IOException {
    String token = System.getenv("TIDEFS_ACTION_TOKEN");
    JsonObject message =
        JsonParser.parseString(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
            .getAsJsonObject();
    if (!("Bearer " + token).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      reply(exchange, 401, "{}", false);
    } else if (exchange.getRequestURI().getPath().equals("/init")) {
      initialize(exchange, message.getAsJsonObject("value"));
    } else {
      run(exchange, message, token);
    }
  }

  private static void initialize(HttpExchange exchange, JsonObject value) throws IOException {
    JsonObject environment = value.getAsJsonObject("env");
    boolean refuse = init != null || environment.has("refuseInit");
    init = value;
    if (environment.has("ignoreSigterm")) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> await(Path.of("/nonexistent"))));
    }
    reply(exchange, refuse ? 502 : 200, refuse ? "{\"error\":\"will not start\"}" : "{}", false);
  }

  private static void run(HttpExchange exchange, JsonObject message, String token)
      throws IOException {
    JsonObject value = message.getAsJsonObject("value");
    if (value.has("gate")) {
      await(Path.of(value.get("gate").getAsString()));
    }
    int status = value.has("status") ? value.get("status").getAsInt() : 200;
    if (value.has("refuseOnce")
        && Path.of(value.get("refuseOnce").getAsString()).toFile().createNewFile()) {
      status = 503;
    }
    JsonObject echo = new JsonObject();
    echo.addProperty("pid", ProcessHandle.current().pid());
    echo.addProperty("token", token);
    echo.addProperty("pad", "x".repeat(value.has("pad") ? value.get("pad").getAsInt() : 0));
    echo.add("init", init);
    echo.add("run", message);
    String body = value.has("body") ? value.get("body").getAsString() : echo.toString();
    reply(exchange, status, body, value.has("chunked"));
  }

  private static void await(Path file) {
    while (!Files.exists(file)) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  private static void reply(HttpExchange exchange, int status, String body, boolean chunked)
      throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    try (exchange) {
      exchange.sendResponseHeaders(status, chunked ? 0 : bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }
}
