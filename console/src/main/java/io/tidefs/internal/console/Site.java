package io.tidefs.internal.console;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.store.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is served at each address. */
final class Site {
  /** Listings alone wait for the store, and must leave threads for the probes. */
  static final int MAX_LISTINGS = 4;

  private static final Logger LOG = LoggerFactory.getLogger(Site.class);
  private static final Gson JSON = new Gson();

  record Response(int status, String type, String body) {}

  private final Sampler sampler;
  private final FileBrowser files;
  private final Semaphore listings = new Semaphore(MAX_LISTINGS);
  private final Warnings warnings = new Warnings(LOG::warn, Clock.SYSTEM::nanos);
  private final Map<String, Response> fixed =
      Map.of(
          "/", resource("index.html", "text/html"),
          "/console.css", resource("console.css", "text/css"),
          "/console.js", resource("console.js", "text/javascript"),
          "/chart.js", resource("chart.js", "text/javascript"),
          "/files.js", resource("files.js", "text/javascript"),
          "/view.js", resource("view.js", "text/javascript"),
          "/icon.svg", resource("icon.svg", "image/svg+xml"),
          "/health", new Response(HTTP_OK, "text/plain", "ok\n"));

  Site(Sampler sampler, FileBrowser files) {
    this.sampler = sampler;
    this.files = files;
  }

  Response answer(String method, URI uri) {
    try {
      if (!method.equals("GET") && !method.equals("HEAD")) {
        throw new Refusal(HTTP_BAD_METHOD, "The console is read-only.");
      }
      return get(uri);
    } catch (Refusal refusal) {
      return json(refusal.status(), Map.of("error", requireNonNull(refusal.getMessage())));
    }
  }

  private Response get(URI uri) throws Refusal {
    String path = String.valueOf(uri.getPath());
    Response known = fixed.get(path);
    if (known != null) {
      return known;
    }
    return switch (path) {
      case "/metrics" -> new Response(HTTP_OK, Metrics.CONTENT_TYPE, Metrics.of(sampler.view()));
      case "/api/overview" -> json(HTTP_OK, Overview.of(sampler, windowIn(uri)));
      case "/api/files" -> json(HTTP_OK, list(pathIn(uri), Name.of(parameter(uri, "after", ""))));
      default -> throw new Refusal(HTTP_NOT_FOUND, "There is no such page.");
    };
  }

  private FileBrowser.Page list(FsPath path, Name after) throws Refusal {
    if (!listings.tryAcquire()) {
      throw new Refusal(HTTP_UNAVAILABLE, "Too many listings are waiting for the store.");
    }
    try {
      return files.list(path, after);
    } catch (StoreException e) {
      // The cause can name the store's address and account, which are not for a page with no login.
      warnings.warn("Cannot list a directory: " + e.getMessage());
      throw new Refusal(HTTP_UNAVAILABLE, "The store does not answer.");
    } finally {
      listings.release();
    }
  }

  private static FsPath pathIn(URI uri) throws Refusal {
    try {
      return FsPath.parse(parameter(uri, "path", "/"));
    } catch (IllegalArgumentException e) {
      throw new Refusal(HTTP_BAD_REQUEST, e.getMessage() + ".");
    }
  }

  private static Duration windowIn(URI uri) throws Refusal {
    String text = parameter(uri, "minutes", "5");
    long minutes = text.matches("\\d{1,9}") ? Long.parseLong(text) : 0;
    long most = History.LENGTH.toMinutes();
    if (minutes < 1 || minutes > most) {
      throw new Refusal(HTTP_BAD_REQUEST, "The minutes must be from 1 to " + most + ".");
    }
    return Duration.ofMinutes(minutes);
  }

  private static String parameter(URI uri, String name, String fallback) {
    return Stream.of(requireNonNullElse(uri.getRawQuery(), "").split("&", -1))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse(fallback);
  }

  private static Response json(int status, Object value) {
    return new Response(status, "application/json", JSON.toJson(value));
  }

  private static Response resource(String name, String type) {
    try (InputStream in = requireNonNull(Site.class.getResourceAsStream(name), name)) {
      return new Response(HTTP_OK, type + "; charset=utf-8", new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
