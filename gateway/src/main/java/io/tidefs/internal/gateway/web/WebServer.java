package io.tidefs.internal.gateway.web;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.eclipse.jetty.server.ConnectionLimit;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * Jetty, within bounds. A request gets a thread only once its headers are in, and no body is ever
 * read, so a slow sender costs only its connection. A connection has one request waiting at most.
 */
public final class WebServer implements AutoCloseable {
  static final int THREADS = 64;
  // As in HDFS. Paths and attribute values travel in the URL, and come back in redirects.
  static final int MAX_HEADER_BYTES = 64 * 1024;
  private static final int MAX_CONNECTIONS = 2048;
  private static final Duration MAX_SILENCE = Duration.ofSeconds(30);
  private static final Duration MAX_SILENCE_WHEN_FULL = Duration.ofSeconds(1);

  private final Server server;
  private final ServerConnector connector;

  private WebServer(InetSocketAddress address, Handler handler) {
    QueuedThreadPool threads = new QueuedThreadPool(THREADS, 4);
    threads.setName("tidefs-webhdfs");
    threads.setDaemon(true);
    server = new Server(threads);
    server.setHandler(handler);

    HttpConfiguration http = new HttpConfiguration();
    http.setRequestHeaderSize(MAX_HEADER_BYTES);
    http.setResponseHeaderSize(MAX_HEADER_BYTES);
    http.setSendServerVersion(false);
    // Or a client that announces a body would wait for an answer until it has sent some.
    http.setDelayDispatchUntilContent(false);
    connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(address.getHostString());
    connector.setPort(address.getPort());
    connector.setAcceptQueueSize(MAX_CONNECTIONS);
    connector.setIdleTimeout(MAX_SILENCE.toMillis());
    server.addConnector(connector);

    ConnectionLimit limit = new ConnectionLimit(MAX_CONNECTIONS, server);
    limit.setIdleTimeout(MAX_SILENCE_WHEN_FULL.toMillis());
    server.addBean(limit);
  }

  public static WebServer start(InetSocketAddress address, Handler handler) throws IOException {
    WebServer web = new WebServer(address, handler);
    try {
      web.server.start();
    } catch (Exception e) {
      web.close();
      throw new IOException("Cannot serve WebHDFS on " + address + ": " + e.getMessage(), e);
    }
    return web;
  }

  int port() {
    return connector.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IOException("Cannot stop serving WebHDFS", e);
    }
  }
}
