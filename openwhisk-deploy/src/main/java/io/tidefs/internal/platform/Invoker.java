package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.Outcome.Status.DEVELOPER_ERROR;
import static io.tidefs.internal.platform.Outcome.Status.PLATFORM_ERROR;

import io.tidefs.internal.platform.InstancePool.Arrival;
import io.tidefs.internal.platform.InstancePool.Slot;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries an activation out on an instance, and draws the consequences for that instance. */
final class Invoker {
  private static final Logger LOG = LoggerFactory.getLogger(Invoker.class);
  private static final int MAX_PLACEMENTS = 16;

  private final InstancePool pool;
  private final Launcher launcher;
  private final RuntimeClient runtime;
  private final Duration maxWait;

  Invoker(InstancePool pool, Launcher launcher, RuntimeClient runtime, Duration maxWait) {
    this.pool = pool;
    this.launcher = launcher;
    this.runtime = runtime;
    this.maxWait = maxWait;
  }

  /** The instance turned out to be gone, and the activation moves to another. */
  private static final class Displaced extends Exception {
    private static final long serialVersionUID = 1;
  }

  /** How the activation ended, or nothing if it was lost, as OpenWhisk loses one after a 503. */
  Optional<Outcome> run(Activation activation) {
    for (int placement = 0; placement < MAX_PLACEMENTS; placement++) {
      Optional<Slot> slot = acquire(activation.action());
      if (slot.isEmpty()) {
        break;
      }
      try {
        return runIn(slot.get(), activation);
      } catch (Displaced e) {
        LOG.info("Activation {} moves on from {}", activation.id(), slot.get().instance());
      } finally {
        pool.release(slot.get());
      }
    }
    return Optional.of(Outcome.failure(PLATFORM_ERROR, "No instance came free in time."));
  }

  private Optional<Slot> acquire(Action action) {
    try {
      return pool.acquire(action, maxWait);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private Optional<Outcome> runIn(Slot slot, Activation activation) throws Displaced {
    if (slot.arrival() == Arrival.COLD) {
      coldStart(slot, activation);
    }
    Instance.Startup startup = slot.instance().awaitStartup();
    if (startup instanceof Instance.Failed failed) {
      return Optional.of(failed.outcome());
    }
    if (slot.arrival() != Arrival.COLD) {
      activation.markStarted();
    }
    Optional<Outcome> outcome = send(slot, ((Instance.Ready) startup).process(), activation);
    if (outcome.isPresent() && outcome.get().status() == DEVELOPER_ERROR) {
      LOG.warn("{} failed: {}", slot.instance(), outcome.get().result());
      pool.retire(slot);
    }
    return outcome;
  }

  private Optional<Outcome> send(Slot slot, ActionProcess process, Activation activation)
      throws Displaced {
    Instance instance = slot.instance();
    Optional<Outcome> outcome;
    try {
      RuntimeClient.Reply reply =
          runtime.run(process, activation.runMessage(), timeout(activation));
      if (reply.status() != 503) {
        return Optional.of(Outcome.of(reply));
      }
      instance.markShuttingDown();
      pool.remove(instance, "it answered 503");
      outcome = Optional.empty();
    } catch (IOException e) {
      if (e instanceof ConnectException && slot.arrival() != Arrival.COLD) {
        pool.retire(slot);
        throw new Displaced();
      }
      outcome =
          Optional.of(
              Outcome.failure(DEVELOPER_ERROR, "The action gave no result: " + e.getMessage()));
    }
    // After a 503, OpenWhisk queues again only the activation that woke the instance.
    if (instance.isShuttingDown() && slot.arrival() == Arrival.IDLE) {
      throw new Displaced();
    }
    return outcome;
  }

  private void coldStart(Slot slot, Activation activation) {
    // Others wait for this start, so it must end in something even if it throws.
    Instance.Startup startup = failed(PLATFORM_ERROR, "the platform failed");
    try {
      activation.markStarted();
      startup = start(slot.instance(), activation);
      activation.markInitialized();
    } finally {
      if (startup instanceof Instance.Failed failed) {
        LOG.warn("{} did not start: {}", slot.instance(), failed.outcome().result());
        pool.remove(slot.instance(), "it did not start");
      }
      slot.instance().finishStartup(startup);
    }
  }

  private Instance.Startup start(Instance instance, Activation activation) {
    ActionProcess process;
    try {
      process = launcher.launch(instance);
    } catch (IOException e) {
      return failed(PLATFORM_ERROR, String.valueOf(e.getMessage()));
    }
    instance.attach(process);
    try {
      RuntimeClient.Reply reply =
          runtime.init(process, activation.initMessage(), timeout(activation));
      return reply.status() == 200
          ? new Instance.Ready(process)
          : new Instance.Failed(Outcome.of(reply));
    } catch (IOException e) {
      return failed(DEVELOPER_ERROR, e.getMessage() + "; see " + process.log());
    }
  }

  private static Instance.Failed failed(Outcome.Status status, String reason) {
    return new Instance.Failed(Outcome.failure(status, "The action did not start: " + reason));
  }

  private static int timeout(Activation activation) {
    return activation.action().limits().timeoutMillis();
  }
}
