package io.tidefs.internal.platform;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One copy of one version of an action, from the decision to start it until its removal. */
final class Instance {
  private final String id = Call.newId().substring(0, 12);
  private final Action action;
  private final CompletableFuture<Startup> startup = new CompletableFuture<>();
  private volatile @Nullable ActionProcess process;
  private volatile boolean shuttingDown;

  /** The end of a cold start, which every activation that holds a slot shares. */
  sealed interface Startup {}

  record Ready(ActionProcess process) implements Startup {}

  record Failed(Outcome outcome) implements Startup {}

  Instance(Action action) {
    this.action = action;
  }

  String id() {
    return id;
  }

  Action action() {
    return action;
  }

  void attach(ActionProcess forked) {
    process = forked;
  }

  void finishStartup(Startup result) {
    startup.complete(result);
  }

  /** Waits no longer than the action's timeout, which bounds the cold start. */
  Startup awaitStartup() {
    return startup.join();
  }

  boolean hasDied() {
    ActionProcess forked = process;
    return forked != null && !forked.isAlive();
  }

  /** Notes that it has answered 503. */
  void markShuttingDown() {
    shuttingDown = true;
  }

  boolean isShuttingDown() {
    return shuttingDown;
  }

  void stop(Duration grace) {
    ActionProcess forked = process;
    if (forked != null) {
      forked.stop(grace);
    }
  }

  @Override
  public String toString() {
    return "instance " + id + " of " + action.name();
  }
}
