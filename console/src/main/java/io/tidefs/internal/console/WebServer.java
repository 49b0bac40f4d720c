package io.tidefs.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.http.Intake;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The JDK's HTTP server, within bounds. */
final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private static final int THREADS = 32;
  private static final int BACKLOG = 128;

  // Should a name ever be taken for markup, it could still run nothing and fetch nothing.
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final HttpServer server;

  private WebServer(HttpServer server) {
    this.server = server;
  }

  static WebServer start(InetSocketAddress address, Site site) throws IOException {
    Intake.boundRequests();
    System.setProperty("sun.net.httpserver.maxRspTime", "30");
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server;
    try {
      server = HttpServer.create(address, BACKLOG);
    } catch (IOException e) {
      throw new IOException("Cannot serve the console on " + address + ": " + e.getMessage(), e);
    }
    server.createContext("/", exchange -> serve(site, exchange));
    server.setExecutor(new Intake(Threads.elastic("console", THREADS)));
    server.start();
    return new WebServer(server);
  }

  int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private static void serve(Site site, HttpExchange exchange) throws IOException {
    try (exchange) {
      Site.Response response = respond(site, exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", response.type());
      headers.set("Content-Security-Policy", CONTENT_POLICY);
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Cache-Control", "no-store");
      headers.set("Allow", "GET, HEAD");
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(response.status(), -1);
        return;
      }
      byte[] body = response.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(response.status(), body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private static Site.Response respond(Site site, HttpExchange exchange) throws IOException {
    // No address takes a body, but until it has been read a request can be displaced.
    Intake.readBody(exchange.getRequestBody(), 0);
    try {
      return site.answer(exchange.getRequestMethod(), exchange.getRequestURI());
    } catch (RuntimeException e) {
      LOG.error("A request failed", e);
      return new Site.Response(
          HttpURLConnection.HTTP_INTERNAL_ERROR, "text/plain", "The console's log says why.\n");
    }
  }
}
