package io.tidefs.internal.bench.fork;

import com.google.gson.JsonElement;
import io.tidefs.internal.bench.ShutdownGuard;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * The main class of a load JVM. It carries out orders, one at a time, until its parent hangs up.
 */
final class LoadProcess {
  /** An order on its way. */
  record Envelope(String kind, JsonElement order) {
    static Envelope of(Order<?> order) {
      return new Envelope(order.getClass().getName(), Message.JSON.toJsonTree(order));
    }

    Order<?> open() throws ClassNotFoundException {
      return (Order<?>) Message.JSON.fromJson(order, Class.forName(kind));
    }
  }

  private static final Duration ORDER_END_WAIT = Duration.ofSeconds(30);

  private final ParentJvm parent = new ParentJvm();
  private final ExecutorService orders = Executors.newSingleThreadExecutor();

  private LoadProcess() {}

  public static void main(String[] args) {
    // Ctrl-C reaches this JVM too. The guard leaves it to the parent to end its workers in order.
    try (ShutdownGuard guard = new ShutdownGuard()) {
      new LoadProcess().serve();
    } finally {
      // The client of a file system may have left threads that would keep this JVM alive.
      Runtime.getRuntime().halt(0);
    }
  }

  private void serve() {
    try (Generator generator = new Generator(parent::progress)) {
      for (var next = parent.read(Envelope.class);
          next.isPresent();
          next = parent.read(Envelope.class)) {
        Order<?> order = next.get().open();
        orders.execute(() -> carryOut(order, generator));
      }
      Thread.interrupted(); // That of Ctrl-C, which must not cut the clean-up short.
      orders.shutdownNow();
      orders.awaitTermination(ORDER_END_WAIT.toSeconds(), TimeUnit.SECONDS);
    } catch (ClassNotFoundException | IOException | InterruptedException | RuntimeException e) {
      parent.fail(e);
    }
  }

  private void carryOut(Order<?> order, Generator generator) {
    try {
      parent.answer(order.carryOut(generator));
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      if (!orders.isShutdown()) {
        parent.fail(e);
      }
    }
  }
}
