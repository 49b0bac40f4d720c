package io.tidefs.internal.namenode.action;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.wire.Envelope;
import io.tidefs.internal.protocol.wire.WireException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Turns the parameters of a {@code /run} into a call, and its reply into the result. */
final class Invocations {
  /** Fewer than the server has threads, so that some are left to turn the others away. */
  static final int MAX_WAITING = ActionServer.THREADS * 3 / 4;

  private static final int MAX_CALLBACK_BYTES = 1024;

  private final BiConsumer<Call, Consumer<Invocation.Result>> handler;
  private final Consumer<Invocation.Callback> connectBack;
  private final Semaphore places = new Semaphore(MAX_WAITING);

  Invocations(
      BiConsumer<Call, Consumer<Invocation.Result>> handler,
      Consumer<Invocation.Callback> connectBack) {
    this.handler = handler;
    this.connectBack = connectBack;
  }

  JsonObject run(JsonObject parameters, Duration timeLeft) throws InterruptedException {
    Invocation invocation;
    try {
      invocation = Invocation.ENVELOPE.unwrap(parameters, Link.MAX_CALL_BYTES + MAX_CALLBACK_BYTES);
    } catch (WireException e) {
      return Envelope.refusal(
          "The NameNode function cannot read this invocation: " + e.getMessage());
    }

    if (invocation.callback() != null) {
      connectBack.accept(invocation.callback());
    }
    return Invocation.Result.ENVELOPE.wrap(resultOf(invocation.call(), timeLeft));
  }

  private Invocation.Result resultOf(Call call, Duration timeLeft) throws InterruptedException {
    if (!places.tryAcquire()) {
      return unavailable("The NameNode instance has too many invocations waiting");
    }
    try {
      CompletableFuture<Invocation.Result> result = new CompletableFuture<>();
      handler.accept(call, result::complete);
      if (call.request() instanceof Request.Occupy occupy) {
        long millis = Math.min(occupy.millis(), Request.Occupy.MAX_MILLIS);
        TimeUnit.MILLISECONDS.sleep(Math.min(millis, timeLeft.toMillis()));
      }
      return Clock.SYSTEM
          .await(result, timeLeft.toNanos())
          .orElseGet(() -> unavailable("The call is still running"));
    } finally {
      places.release();
    }
  }

  // Overload is a reply, not an HTTP error, for which a platform would destroy this instance.
  static Invocation.Result unavailable(String reason) {
    return new Invocation.Result(new Reply.Failure(Fault.UNAVAILABLE, reason), Notes.NONE, 0);
  }
}
