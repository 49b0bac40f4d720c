package io.tidefs.internal.namenode.action;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.wire.Envelope;
import io.tidefs.internal.protocol.wire.WireException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Turns the parameters of a {@code /run} into a call, and its reply into the result. */
final class Invocations {
  /** Fewer than the server has threads, so that some are left to turn the others away. */
  static final int MAX_WAITING = ActionServer.THREADS * 3 / 4;

  private static final int MAX_CALLBACK_BYTES = 1024;

  private final BiConsumer<Call, Consumer<Reply>> handler;
  private final Consumer<Invocation.Callback> connectBack;
  private final int deployments;
  private final Semaphore places = new Semaphore(MAX_WAITING);

  Invocations(
      BiConsumer<Call, Consumer<Reply>> handler,
      Consumer<Invocation.Callback> connectBack,
      int deployments) {
    this.handler = handler;
    this.connectBack = connectBack;
    this.deployments = deployments;
  }

  JsonObject run(JsonObject parameters, Duration timeLeft) throws InterruptedException {
    Invocation invocation;
    try {
      invocation = Invocation.ENVELOPE.unwrap(parameters, Link.MAX_CALL_BYTES + MAX_CALLBACK_BYTES);
    } catch (WireException e) {
      return Envelope.refusal(
          "The NameNode function cannot read this invocation: " + e.getMessage());
    }
    connectBack.accept(invocation.callback());
    return Invocation.Result.ENVELOPE.wrap(
        new Invocation.Result(replyTo(invocation.call(), timeLeft), deployments));
  }

  // Overload is a reply, not an HTTP error, for which a platform would destroy this instance.
  private Reply replyTo(Call call, Duration timeLeft) throws InterruptedException {
    if (!places.tryAcquire()) {
      return new Reply.Failure(
          Fault.UNAVAILABLE, "The NameNode instance has too many invocations waiting");
    }
    try {
      CompletableFuture<Reply> reply = new CompletableFuture<>();
      handler.accept(call, reply::complete);
      return Clock.SYSTEM
          .await(reply, timeLeft.toNanos())
          .orElse(new Reply.Failure(Fault.UNAVAILABLE, "The call is still running"));
    } finally {
      places.release();
    }
  }
}
