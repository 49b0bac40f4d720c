package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.Exchanger;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/**
 * An action that tells what it was sent and which instance it is. It needs only Gson, so it runs as
 * a process of the local platform and in an image on any OpenWhisk. The payload can ask for more:
 *
 * <ul>
 *   <li>{@code status}, {@code body}, {@code pad} and {@code chunked} shape the reply.
 *   <li>{@code hold} keeps the slot for so many milliseconds.
 *   <li>{@code meet} waits for another such run in this instance, and tells its activation's id.
 *   <li>{@code gate} waits for a file, and the run that makes the file {@code refuseOnce} answers
 *       503. These two are of use only on the tests' own machine.
 * </ul>
 */
public final class Probe {
  private static final String INSTANCE = UUID.randomUUID().toString();
  private static final String TOKEN = System.getenv("TIDEFS_ACTION_TOKEN");
  private static final Exchanger<String> MEETING = new Exchanger<>();

  private static volatile JsonObject init;

  public static void main(String[] args) throws IOException {
    String[] address =
        System.getenv().getOrDefault("TIDEFS_ACTION_ADDRESS", "0.0.0.0:8080").split(":");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(address[0], Integer.parseInt(address[1])), 0);
    server.createContext("/", Probe::handle);
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
  }

  private static void handle(HttpExchange exchange) throws IOException {
    JsonObject message =
        JsonParser.parseString(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
            .getAsJsonObject();
    String offered = exchange.getRequestHeaders().getFirst("Authorization");
    if (TOKEN != null && !("Bearer " + TOKEN).equals(offered)) {
      reply(exchange, 401, "{}", false);
    } else if (exchange.getRequestURI().getPath().equals("/init")) {
      initialize(exchange, message.getAsJsonObject("value"));
    } else {
      try {
        run(exchange, message);
      } catch (InterruptedException e) {
        throw new IOException(e);
      }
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

  private static void run(HttpExchange exchange, JsonObject message)
      throws IOException, InterruptedException {
    JsonObject value = message.getAsJsonObject("value");
    JsonObject echo = new JsonObject();
    Thread.sleep(number(value, "hold", 0));
    if (value.has("meet")) {
      echo.addProperty("met", MEETING.exchange(message.get("activation_id").getAsString()));
    }
    if (value.has("gate")) {
      await(Path.of(value.get("gate").getAsString()));
    }
    int status = number(value, "status", 200);
    if (value.has("refuseOnce")
        && Path.of(value.get("refuseOnce").getAsString()).toFile().createNewFile()) {
      status = 503;
    }
    echo.addProperty("instance", INSTANCE);
    echo.addProperty("pid", ProcessHandle.current().pid());
    echo.addProperty("token", TOKEN);
    echo.addProperty("pad", "x".repeat(number(value, "pad", 0)));
    echo.add("init", init);
    echo.add("run", message);
    String body = value.has("body") ? value.get("body").getAsString() : echo.toString();
    reply(exchange, status, body, value.has("chunked"));
  }

  private static int number(JsonObject value, String name, int fallback) {
    return value.get(name) instanceof JsonPrimitive given ? given.getAsInt() : fallback;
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
