package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The link that one instance has opened to this client, and the calls under way on it. */
final class InstanceLink implements Link.Receiver<Answer> {
  private static final Answer CLOSED = failure("The link to the NameNode instance closed");
  private static final Answer SILENT = failure("The NameNode instance did not answer in time");

  /** Hears of the link's end. */
  @FunctionalInterface
  interface Owner {
    /** {@code wentSilent} says that the instance froze while calls were waiting for it. */
    void closed(InstanceLink link, boolean wentSilent);
  }

  private final int deployment;
  private final long instance;
  private final Batcher.Outlet outlet;
  private final Batcher batcher;
  private final Clock clock;
  private final Owner owner;
  private final Map<Long, CompletableFuture<Answer>> waiting = new ConcurrentHashMap<>();
  private final List<Runnable> wakeUps = new ArrayList<>();
  private volatile boolean closed;
  private volatile boolean wentSilent;

  private volatile boolean lagging;
  private volatile long wantedUntil;
  private volatile int crowdedMachine;

  InstanceLink(
      int deployment, long instance, Link<Call> link, Batcher batcher, Clock clock, Owner owner) {
    this.deployment = deployment;
    this.instance = instance;
    this.outlet = batcher.new Outlet(link);
    this.batcher = batcher;
    this.clock = clock;
    this.owner = owner;
    this.wantedUntil = clock.nanos();
  }

  int deployment() {
    return deployment;
  }

  long instance() {
    return instance;
  }

  int callsInFlight() {
    return waiting.size();
  }

  /** The platform has shown that it is keeping this instance. */
  void wantUntil(long nanos) {
    wantedUntil = nanos;
    lagging = false;
  }

  /** Negative once it is no longer wanted. */
  long wantedFor(long now) {
    return wantedUntil - now;
  }

  /** Whether it has not been heard from since another instance had to answer in its place. */
  boolean isLagging() {
    return lagging;
  }

  /** As the instance said in its last {@link Notes}. */
  int crowdedMachine() {
    return crowdedMachine;
  }

  void heed(Notes notes) {
    if (crowdedMachine != notes.crowdedMachine()) {
      crowdedMachine = notes.crowdedMachine();
    }
  }

  Pending send(Call call) {
    Pending pending = new Pending(call.id().sequence());
    waiting.put(pending.sequence, pending.answer);
    if (closed) {
      pending.answer.complete(CLOSED);
      return pending;
    }
    try {
      outlet.send(call);
    } catch (RuntimeException | Error e) {
      pending.close();
      throw e;
    }
    // The reply to a write is too far off to be worth yielding for.
    if (!(call.request() instanceof Request.Mutation)) {
      batcher.yieldUntil(pending.answer);
    }
    return pending;
  }

  private static Answer failure(String reason) {
    return new Answer(0, new Reply.Failure(Fault.UNAVAILABLE, reason), Notes.NONE);
  }

  @Override
  public void received(Answer answer) {
    if (lagging) {
      lagging = false;
    }
    heed(answer.notes());
    if (answer.reply() instanceof Reply.Queued) {
      return;
    }
    batcher.waking();
    CompletableFuture<Answer> reply = waiting.remove(answer.sequence());
    if (reply == null) {
      batcher.awake();
    } else {
      wakeUps.add(() -> reply.complete(answer));
    }
  }

  /** Wakes the callers only now, so that the first to run knows of all the others. */
  @Override
  public void drained() {
    outlet.heeded();
    wakeUps.forEach(Runnable::run);
    wakeUps.clear();
  }

  @Override
  public void fellSilent() {
    // Platforms pause idle instances as a matter of course, and wake them when they are invoked.
    wentSilent = !waiting.isEmpty();
  }

  @Override
  public void closed() {
    closed = true;
    owner.closed(this, wentSilent);
    outlet.heeded();
    waiting.values().forEach(reply -> reply.complete(CLOSED));
  }

  /** A call under way. It belongs to one thread, which must close it as soon as it is answered. */
  final class Pending implements AutoCloseable {
    private final long sequence;
    private final CompletableFuture<Answer> answer = new CompletableFuture<>();
    private boolean over;

    private Pending(long sequence) {
      this.sequence = sequence;
    }

    boolean isAnsweredWithin(long nanos) throws InterruptedException {
      return clock.await(answer, nanos).isPresent();
    }

    Answer await(long nanos) throws InterruptedException {
      return clock.await(answer, nanos).orElse(SILENT);
    }

    /** The first answer that settles the call, be it to this attempt or to the later one. */
    Answer race(Pending later, long deadline) throws InterruptedException {
      Pending first =
          clock
              .await(
                  answer
                      .thenApply(any -> this)
                      .applyToEither(later.answer.thenApply(any -> later), any -> any),
                  deadline - clock.nanos())
              .orElse(this);
      first.close();
      Answer earliest = first.answer.getNow(SILENT);
      if (earliest.reply() instanceof Reply.Failure failure
          && failure.fault() == Fault.UNAVAILABLE) {
        return (first.equals(later) ? this : later).await(deadline - clock.nanos());
      }
      // In this order, or an answer that is just arriving could leave it set for good.
      if (first.equals(later)) {
        lagging = true;
        if (!waiting.containsKey(sequence)) {
          lagging = false;
        }
      }
      return earliest;
    }

    @Override
    public void close() {
      // If the entry is gone, an answer has taken it, and the batcher is counting on this thread.
      if (!over && waiting.remove(sequence) == null) {
        batcher.awake();
      }
      over = true;
    }
  }
}
