package io.tidefs.internal.acceptance.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Answers the chart's lookups. helm-java makes them even for a template, and would otherwise ask
 * whichever cluster the developer is logged in to.
 */
final class ApiServer implements AutoCloseable {
  static final String VARIABLE = "KUBECONFIG";
  static final String CONFIG_NAME = "chart-tests.kubeconfig";

  private final Map<String, String> objects = new HashMap<>();
  private final HttpServer server;

  /** Serves these YAML objects by path, and has Helm in this JVM come here. */
  ApiServer(Map<String, String> existing) throws IOException {
    Path config = Path.of(System.getenv().getOrDefault(VARIABLE, ""));
    if (!config.endsWith(CONFIG_NAME)) {
      throw new IllegalStateException(VARIABLE + " must name a scratch file " + CONFIG_NAME);
    }
    objects.putAll(existing);
    objects.put(
        "/api/v1",
        """
        resources:
          - {name: secrets, kind: Secret, namespaced: true}
          - {name: configmaps, kind: ConfigMap, namespaced: true}
        """);
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    Files.writeString(
        config,
        """
        apiVersion: v1
        kind: Config
        clusters: [{name: test, cluster: {server: "http://127.0.0.1:%d"}}]
        contexts: [{name: test, context: {cluster: test}}]
        current-context: test
        """
            .formatted(server.getAddress().getPort()));
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    String object = objects.get(exchange.getRequestURI().getPath());
    byte[] body =
        Manifests.YAML.readTree(object == null ? "{}" : object).toString().getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(object == null ? 404 : 200, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
