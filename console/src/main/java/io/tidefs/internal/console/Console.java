package io.tidefs.internal.console;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.settings.Browsing;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.jdbc.JdbcStore;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;

/** Serves the web page, {@code /metrics} and {@code /health}. */
public final class Console implements AutoCloseable {
  private final MetadataStore store;
  private final ExecutorService sampling;
  private final WebServer server;

  private Console(MetadataStore store, ExecutorService sampling, WebServer server) {
    this.store = store;
    this.sampling = sampling;
    this.server = server;
  }

  /** Starts even if the store is away, which is when it is most wanted. */
  public static Console start(Settings settings) throws IOException {
    InetSocketAddress address = settings.get(Settings.CONSOLE_ADDRESS);
    Browsing browsing = settings.get(Settings.CONSOLE_BROWSE);
    var unused = settings.get(Settings.STORE_URL); // Waiting would not bring a missing one.
    MetadataStore store = new LazyStore(() -> JdbcStore.open(settings, Site.MAX_LISTINGS + 1));
    Sampler sampler = new Sampler(store, Clock.SYSTEM);
    WebServer server =
        WebServer.start(address, new Site(sampler, new FileBrowser(store, browsing)));
    ExecutorService sampling = Threads.repeat("sampling", Sampler.PAUSE, sampler::sample);
    sampling.execute(sampler::sample);
    return new Console(store, sampling, server);
  }

  @Override
  public void close() {
    server.close();
    sampling.shutdownNow();
    store.close();
  }
}
