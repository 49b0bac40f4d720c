package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpExchange;
import io.tidefs.internal.protocol.http.Intake;
import io.tidefs.internal.protocol.wire.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request to the REST API. Any thread may answer it, and the first answer counts. */
final class Call {
  private static final Logger LOG = LoggerFactory.getLogger(Call.class);
  private static final int MAX_DISCARDED_BYTES = 64 << 20;

  private final HttpExchange exchange;
  private final Map<String, String> query = new HashMap<>();
  private final String transactionId = newId();
  private final AtomicBoolean answered = new AtomicBoolean();

  Call(HttpExchange exchange) {
    this.exchange = exchange;
    String raw = exchange.getRequestURI().getRawQuery();
    for (String flag : raw == null ? new String[0] : raw.split("&", -1)) {
      String[] parts = flag.split("=", 2);
      query.put(parts[0], parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
    }
  }

  /** An id in OpenWhisk's form. It guards nothing, so it need not be hard to guess. */
  static String newId() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    HexFormat hex = HexFormat.of();
    return hex.toHexDigits(random.nextLong()) + hex.toHexDigits(random.nextLong());
  }

  String transactionId() {
    return transactionId;
  }

  String method() {
    return exchange.getRequestMethod();
  }

  String path() {
    return exchange.getRequestURI().getPath();
  }

  @Nullable String header(String name) {
    return exchange.getRequestHeaders().getFirst(name);
  }

  boolean flag(String name, boolean fallback) {
    String given = query.get(name);
    if (given == null) {
      return fallback;
    }
    if (!given.equalsIgnoreCase("true") && !given.equalsIgnoreCase("false")) {
      throw Refusal.badRequest("The flag " + name + " must be true or false.");
    }
    return Boolean.parseBoolean(given);
  }

  /** A flag from 1 to {@code max}, which is also its default. */
  int number(String name, int max) {
    String given = query.get(name);
    if (given == null) {
      return max;
    }
    int number = given.matches("\\d{1,9}") ? Integer.parseInt(given) : 0;
    if (number < 1 || number > max) {
      throw Refusal.badRequest("The flag " + name + " must be from 1 to " + max + ".");
    }
    return number;
  }

  /** The body, which is an empty object if none was sent. */
  JsonObject body(int maxBytes) throws IOException {
    byte[] bytes = Intake.readBody(exchange.getRequestBody(), maxBytes);
    if (bytes == null) {
      throw new Refusal(413, "The request is larger than " + maxBytes + " bytes.");
    }
    if (bytes.length == 0) {
      return new JsonObject();
    }
    if (Json.parse(bytes) instanceof JsonObject object) {
      return object;
    }
    throw Refusal.badRequest("The body must be a JSON object with " + JsonText.LIMITS + ".");
  }

  void setHeader(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
  }

  void refuse(Refusal refusal) throws IOException {
    discardBody();
    JsonObject body = new JsonObject();
    body.addProperty("error", refusal.getMessage());
    body.addProperty("code", transactionId);
    answer(refusal.status(), body);
  }

  // A caller that is still sending would see a broken connection instead of the refusal.
  private void discardBody() throws IOException {
    InputStream body = exchange.getRequestBody();
    byte[] scrap = new byte[8192];
    int discarded = 0;
    for (int read = 0; read >= 0 && discarded < MAX_DISCARDED_BYTES; read = body.read(scrap)) {
      discarded += read;
    }
  }

  void answer(int status, JsonElement body) {
    if (answered.getAndSet(true)) {
      return;
    }
    byte[] bytes = Json.bytes(body);
    try (exchange) {
      setHeader("Content-Type", "application/json");
      exchange.sendResponseHeaders(status, bytes.length);
      exchange.getResponseBody().write(bytes);
    } catch (IOException e) {
      LOG.debug("The caller has gone", e);
    }
  }
}
