package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The function platform as one client finds it.
 *
 * <p>When it has no room, invocations queue or evict instances that others still use, which brings
 * yet more invocations. So once one is late or refused, those that can be spared stop for a while.
 */
final class Platform {
  // Beyond a cold start, during which further invocations would only start further instances.
  private static final long LATE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long FULL_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final Caller NOBODY = new Caller("tidefs-client", List.of());

  private final Invoker invoker;
  private final RequestIds ids;
  private final Traffic traffic;
  private final Clock clock;
  private volatile long fullUntil;

  Platform(Invoker invoker, RequestIds ids, Traffic traffic, Clock clock) {
    this.invoker = invoker;
    this.ids = ids;
    this.traffic = traffic;
    this.clock = clock;
    this.fullUntil = clock.nanos();
  }

  boolean isFull() {
    return clock.nanos() - fullUntil < 0;
  }

  void noteFull() {
    fullUntil = clock.nanos() + FULL_NANOS;
  }

  /** As {@link Invoker#invoke}. */
  Invocation.Result invoke(int deployment, Call call, long timeoutNanos) throws IOException {
    long startedAt = clock.nanos();
    try {
      return invoker.invoke(deployment, call, timeoutNanos);
    } finally {
      traffic.invoked(clock.nanos() - startedAt);
    }
  }

  /** Never blocks. {@code then} gets the result, or nothing if there was none in good time. */
  void invokeAside(
      int deployment, Request.Occupy occupy, Consumer<Optional<Invocation.Result>> then) {
    long startedAt = clock.nanos();
    invoker.invokeAside(
        deployment,
        new Call(ids.next(0), NOBODY, occupy),
        TimeUnit.MILLISECONDS.toNanos(occupy.millis()) + LATE_NANOS,
        result -> {
          traffic.invoked(clock.nanos() - startedAt);
          if (result.isEmpty()) {
            noteFull();
          }
          then.accept(result);
        });
  }
}
