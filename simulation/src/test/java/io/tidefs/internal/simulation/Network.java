package io.tidefs.internal.simulation;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Carries messages between machines, in any order, and not always. */
final class Network {
  private record Route(Machine from, Machine to) {}

  private final Scheduler scheduler;
  private final Weather weather;
  private final Map<Route, Long> cutUntil = new HashMap<>();
  private Consumer<Machine> onSend = sender -> {};

  Network(Scheduler scheduler, Weather weather) {
    this.scheduler = scheduler;
    this.weather = weather;
  }

  /** Tells the observer of each message's sender, just after the message has left. */
  void observe(Consumer<Machine> observer) {
    onSend = observer;
  }

  /** Drops all that goes in this one direction, for that long. */
  void cut(Machine from, Machine to, long nanos) {
    cutUntil.merge(new Route(from, to), scheduler.now() + nanos, Math::max);
  }

  boolean isCut(Machine from, Machine to) {
    return scheduler.now() < cutUntil.getOrDefault(new Route(from, to), 0L);
  }

  /** Returns false if the message is lost, which a real sender would learn only later. */
  boolean send(Machine from, Machine to, Runnable arrival) {
    boolean passes = !from.isDead() && !isCut(from, to) && !weather.loses();
    if (passes) {
      to.post(weather.delay(), arrival);
    } else {
      scheduler.trace(() -> "a message from " + from + " to " + to + " is lost");
    }
    onSend.accept(from);
    return passes;
  }

  /**
   * Sends a request. The server is given the way to reply.
   *
   * @return the reply, which never comes if either message is lost
   */
  <T> CompletableFuture<T> request(Machine from, Machine to, Consumer<Consumer<T>> server) {
    CompletableFuture<T> reply = new CompletableFuture<>();
    send(from, to, () -> server.accept(value -> send(to, from, () -> reply.complete(value))));
    return reply;
  }
}
