package io.tidefs.internal.platform;

import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.http.Intake;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** OpenWhisk's controller and invoker for one machine, with processes in place of containers. */
public final class LocalPlatform implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  private static final Logger LOG = LoggerFactory.getLogger(LocalPlatform.class);
  private static final long SWEEP_MILLIS = 250;

  // For requests that are no activations, and for telling callers that too many are in flight.
  private static final int SPARE_THREADS = 64;

  private final PlatformConfig config;
  private final Launcher launcher;
  private final InstancePool pool;
  private final HttpServer server;
  private final RuntimeClient runtime = new RuntimeClient();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(2, Threads.named("platform-timer"));
  private final ExecutorService handlers;
  private final Future<?> sweeping;

  /**
   * Ends any instances that a killed platform left behind, then serves on loopback.
   *
   * @param actions by name, as for a PUT. They exist before the first request is read, because the
   *     clients of a platform that is starting again would take a 404 as final.
   */
  public static LocalPlatform start(PlatformConfig config, Map<String, JsonObject> actions)
      throws IOException {
    ActionRegistry registry = new ActionRegistry(config);
    actions.forEach((name, action) -> registry.put(name, action, false));
    // The JDK's server reads these once. Without the first, a reply's body waits 40 ms for an ACK.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    // Longer than clients keep an idle connection, so that they are the ones to close it.
    System.setProperty("sun.net.httpserver.idleInterval", "600");
    System.setProperty("sun.net.httpserver.maxIdleConnections", "2048");
    Intake.boundRequests();
    // Binding comes first: a second platform on this port must not end the first one's instances.
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), config.port()),
            config.maxInFlight());
    try {
      return new LocalPlatform(config, registry, server, new Launcher(config));
    } catch (IOException e) {
      server.stop(0);
      throw e;
    }
  }

  private LocalPlatform(
      PlatformConfig config, ActionRegistry actions, HttpServer server, Launcher launcher) {
    this.config = config;
    this.server = server;
    this.launcher = launcher;
    pool =
        new InstancePool(
            config.memoryMb(), System::nanoTime, instance -> instance.stop(config.stopGrace()));
    // Threads are made on demand and the last one used goes first, so few of them stay in use.
    handlers = Threads.elastic("platform", config.maxInFlight() + SPARE_THREADS);
    timer.setRemoveOnCancelPolicy(true);
    sweeping =
        timer.scheduleWithFixedDelay(
            this::sweep, SWEEP_MILLIS, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
    Invoker invoker = new Invoker(pool, launcher, runtime, config.maxWait());
    server.createContext("/", new RestApi(config, actions, invoker, timer));
    server.setExecutor(new Intake(handlers));
    server.start();
    LOG.info("Serving: {}", config);
  }

  public String url() {
    return "http://" + HOST + ":" + server.getAddress().getPort();
  }

  private void sweep() {
    try {
      pool.sweep(config.idle());
      launcher.tidy();
    } catch (IOException | RuntimeException e) {
      LOG.warn("Cannot tidy up after instances", e);
    }
  }

  /** Stops serving, and returns once every instance has ended. */
  @Override
  public void close() throws IOException {
    server.stop(0);
    sweeping.cancel(false);
    timer.shutdownNow();
    handlers.shutdownNow();
    runtime.close();
    launcher.close();
  }
}
