package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.tidefs.internal.protocol.Secrets;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The part of OpenWhisk's REST API that concerns one action. */
final class RestApi implements HttpHandler {
  static final int MAX_PAYLOAD_BYTES = 1 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(RestApi.class);
  private static final Pattern ROUTE =
      Pattern.compile("/api/v1/namespaces/([^/]+)/actions/([^/]+)");
  private static final String BASIC = "Basic ";
  // OpenWhisk takes 48 MiB, for code. Here only images run, and the heap is small.
  private static final int MAX_ACTION_BYTES = 4 << 20;
  private static final int MAX_BLOCKING_MILLIS = 60_000;

  private final String credentials;
  private final ActionRegistry actions;
  private final Invoker invoker;
  private final ScheduledExecutorService timer;
  private final Semaphore inFlight;

  RestApi(
      PlatformConfig config,
      ActionRegistry actions,
      Invoker invoker,
      ScheduledExecutorService timer) {
    this.credentials = Base64.getEncoder().encodeToString(config.auth().getBytes(UTF_8));
    this.actions = actions;
    this.invoker = invoker;
    this.timer = timer;
    this.inFlight = new Semaphore(config.maxInFlight());
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Call call = new Call(exchange);
    try {
      authenticate(call);
      route(call);
    } catch (Refusal refusal) {
      call.refuse(refusal);
    } catch (RuntimeException e) {
      LOG.error("Transaction {} failed", call.transactionId(), e);
      call.refuse(new Refusal(500, "The platform failed; its log says why."));
    }
  }

  private void authenticate(Call call) {
    String offered = call.header("Authorization");
    if (offered == null
        || !offered.regionMatches(true, 0, BASIC, 0, BASIC.length())
        || !Secrets.matches(credentials, offered.substring(BASIC.length()))) {
      call.setHeader("WWW-Authenticate", "Basic realm=\"actions\"");
      throw new Refusal(401, "The key is missing or wrong.");
    }
  }

  private void route(Call call) throws IOException {
    Matcher route = ROUTE.matcher(call.path());
    if (!route.matches()) {
      throw new Refusal(404, "There is no such resource.");
    }
    if (!route.group(1).equals("_") && !route.group(1).equals(Action.NAMESPACE)) {
      throw new Refusal(403, "The key has no right to that namespace.");
    }
    String name = route.group(2);
    switch (call.method()) {
      case "POST" -> invoke(call, actions.get(name));
      case "GET" -> call.answer(200, actions.get(name).toJson(call.flag("code", true)));
      case "DELETE" -> call.answer(200, actions.delete(name).toJson(true));
      case "PUT" -> {
        Action action =
            actions.put(name, call.body(MAX_ACTION_BYTES), call.flag("overwrite", false));
        LOG.info("{} is now at version {}", name, action.version());
        call.answer(200, action.toJson(true));
      }
      default -> throw new Refusal(405, "Use GET, PUT, POST or DELETE.");
    }
  }

  // The activation runs on the thread that read the request: a hand-over would cost more than it.
  private void invoke(Call call, Action action) throws IOException {
    boolean blocking = call.flag("blocking", false);
    boolean resultOnly = call.flag("result", false);
    Duration wait = Duration.ofMillis(call.number("timeout", MAX_BLOCKING_MILLIS));
    JsonObject payload = call.body(MAX_PAYLOAD_BYTES);
    if (payload.keySet().stream().anyMatch(action::reserves)) {
      throw Refusal.badRequest("The payload sets a parameter that the action has made final.");
    }
    if (!inFlight.tryAcquire()) {
      throw new Refusal(429, "Too many activations are in flight.");
    }
    Activation activation = new Activation(action, payload, call.transactionId());
    call.setHeader("x-openwhisk-activation-id", activation.id());
    Runnable accept = () -> call.answer(202, Json.object("activationId", activation.id()));
    Future<?> impatience;
    Optional<Outcome> outcome;
    try {
      impatience = timer.schedule(accept, blocking ? wait.toNanos() : 0, TimeUnit.NANOSECONDS);
      outcome = invoker.run(activation);
    } finally {
      inFlight.release();
    }
    if (blocking && outcome.isPresent()) {
      impatience.cancel(false);
      Outcome done = outcome.get();
      boolean bare = resultOnly || done.result().isJsonArray();
      call.answer(done.status().httpStatus(), bare ? done.result() : activation.toRecord(done));
    }
  }
}
