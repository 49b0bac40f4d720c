package io.tidefs.internal.namenode.action;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.protocol.Secrets;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.http.Intake;
import io.tidefs.internal.protocol.wire.JsonText;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** OpenWhisk's runtime protocol: one {@code /init}, then any number of {@code /run} at once. */
final class ActionServer implements AutoCloseable {
  static final int MAX_BODY_BYTES = 4 << 20;
  static final int THREADS = 256;

  private static final Logger LOG = LoggerFactory.getLogger(ActionServer.class);
  private static final int QUEUED = 1024;

  // Never 503: OpenWhisk takes that to mean shutting down, and may then run a call twice.
  private static final int FAILED = 502;

  private static final Duration LONGEST_RUN = Duration.ofSeconds(30);
  private static final Duration DEADLINE_MARGIN = Duration.ofSeconds(1);

  private record Response(int status, JsonObject body) {
    static Response error(int status, String message) {
      JsonObject body = new JsonObject();
      body.addProperty("error", message);
      return new Response(status, body);
    }
  }

  private final HttpServer server;
  private final String token;
  private final Action.Factory factory;
  private final AtomicBoolean initialized = new AtomicBoolean();
  private volatile @Nullable Action action;

  private ActionServer(HttpServer server, String token, Action.Factory factory) {
    this.server = server;
    this.token = token;
    this.factory = factory;
  }

  /** Listens. Unless the token is empty, requests must bear it. */
  static ActionServer start(InetSocketAddress address, String token, Action.Factory factory)
      throws IOException {
    // Otherwise a reply's body waits 40 ms for the acknowledgement of its headers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    Intake.boundRequests();
    ActionServer started = new ActionServer(HttpServer.create(address, QUEUED), token, factory);
    started.server.createContext("/", started::serve);
    started.server.setExecutor(new Intake(Threads.elastic("action", THREADS)));
    started.server.start();
    return started;
  }

  InetSocketAddress address() {
    return server.getAddress();
  }

  @Override
  public void close() {
    Action running = action;
    if (running != null) {
      running.close();
    }
    server.stop(0);
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Response response = respond(exchange);
      byte[] body = response.body.toString().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      // With a length: the invoker takes a chunked reply for none.
      exchange.sendResponseHeaders(response.status, body.length);
      exchange.getResponseBody().write(body);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Response respond(HttpExchange exchange) throws IOException, InterruptedException {
    String offered = String.valueOf(exchange.getRequestHeaders().getFirst("Authorization"));
    if (!token.isEmpty() && !Secrets.matches("Bearer " + token, offered)) {
      return Response.error(401, "The token is missing or wrong");
    }
    byte[] body = Intake.readBody(exchange.getRequestBody(), MAX_BODY_BYTES);
    if (body == null) {
      return Response.error(413, "The body is over " + MAX_BODY_BYTES + " bytes");
    }
    if (!(JsonText.parse(body) instanceof JsonObject message)
        || !(message.get("value") instanceof JsonObject value)) {
      return Response.error(
          400,
          "The body must be a JSON object with an object in \"value\", and " + JsonText.LIMITS);
    }
    return switch (exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath()) {
      case "POST /init" -> init(value);
      case "POST /run" -> run(value, timeLeft(message));
      default -> Response.error(404, "Only POST /init and POST /run are served");
    };
  }

  private Response init(JsonObject value) {
    if (initialized.getAndSet(true)) {
      return Response.error(FAILED, "The action can be initialized only once");
    }
    JsonObject env = value.get("env") instanceof JsonObject given ? given : new JsonObject();
    try {
      action = factory.start(Action.settingsIn(env));
      return new Response(200, new JsonObject());
    } catch (IOException | RuntimeException e) {
      LOG.error("The action cannot start", e);
      return Response.error(FAILED, "The NameNode function cannot start: " + e.getMessage());
    }
  }

  private Response run(JsonObject parameters, Duration timeLeft) throws InterruptedException {
    Action running = action;
    return running == null
        ? Response.error(FAILED, "The action has not been initialized")
        : new Response(200, running.run(parameters, timeLeft));
  }

  /** A reply after the deadline would get this container destroyed. */
  private static Duration timeLeft(JsonObject message) {
    if (message.get("deadline") instanceof JsonPrimitive deadline
        && deadline.getAsString().matches("\\d{1,15}")) {
      Duration left =
          Duration.ofMillis(deadline.getAsLong() - System.currentTimeMillis())
              .minus(DEADLINE_MARGIN);
      return Collections.min(List.of(LONGEST_RUN, Collections.max(List.of(left, DEADLINE_MARGIN))));
    }
    return LONGEST_RUN;
  }
}
