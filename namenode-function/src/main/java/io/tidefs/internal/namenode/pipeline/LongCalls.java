package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.RequestId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * The calls that are being surveyed. A client cannot tell a long call from a lost one and sends it
 * again, so an attempt joins the walk that is under way instead of starting another.
 */
final class LongCalls {
  // The longest that a client can be told to wait.
  private static final Duration LIFETIME = RequestId.ERA;

  private record Waiting(long since, Consumer<Reply> replyTo) {}

  private final Clock clock;
  private final Map<RequestId, Waiting> calls = new ConcurrentHashMap<>();

  LongCalls(Clock clock) {
    this.clock = clock;
  }

  /** Returns the job to go on with, or nothing if an earlier attempt will answer it. */
  Optional<Job> admit(Job job) {
    RequestId id = job.call().id();
    Waiting mine = new Waiting(clock.nanos(), job.replyTo());
    Waiting all =
        calls.merge(
            id, mine, (old, next) -> new Waiting(old.since, old.replyTo.andThen(next.replyTo)));
    return all.equals(mine)
        ? Optional.of(
            new Job(job.call(), reply -> answer(id, reply), job.subjectTo(), job.findings()))
        : Optional.empty();
  }

  boolean isGivenUp(Job job) {
    Waiting waiting = calls.get(job.call().id());
    return waiting == null || clock.nanos() - waiting.since > LIFETIME.toNanos();
  }

  private void answer(RequestId id, Reply reply) {
    Waiting waiting = calls.remove(id);
    if (waiting != null) {
      waiting.replyTo.accept(reply);
    }
  }
}
