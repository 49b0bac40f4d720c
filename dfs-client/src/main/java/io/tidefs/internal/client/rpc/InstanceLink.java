package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The link that one instance has opened to this client, and the calls under way on it. */
final class InstanceLink implements Link.Receiver<Answer> {
  private static final Reply CLOSED =
      new Reply.Failure(Fault.UNAVAILABLE, "The link to the NameNode instance closed");
  private static final Reply SILENT =
      new Reply.Failure(Fault.UNAVAILABLE, "The NameNode instance did not answer in time");

  /** Hears of the link's end. */
  @FunctionalInterface
  interface Owner {
    /** {@code wentSilent} says that the instance froze while calls were waiting for it. */
    void closed(InstanceLink link, boolean wentSilent);
  }

  private final Batcher.Outlet outlet;
  private final Batcher batcher;
  private final Clock clock;
  private final Owner owner;
  private final Map<Long, CompletableFuture<Reply>> waiting = new ConcurrentHashMap<>();
  private final List<Runnable> wakeUps = new ArrayList<>();
  private volatile boolean closed;
  private volatile boolean wentSilent;

  InstanceLink(Link<Call> link, Batcher batcher, Clock clock, Owner owner) {
    this.outlet = batcher.new Outlet(link);
    this.batcher = batcher;
    this.clock = clock;
    this.owner = owner;
  }

  Reply call(Call call, long timeoutNanos) throws InterruptedException {
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    waiting.put(call.id().sequence(), reply);
    try {
      if (closed) {
        return CLOSED;
      }
      outlet.send(call);
      batcher.yieldUntil(reply);
      return clock.await(reply, timeoutNanos).orElse(SILENT);
    } finally {
      // If the entry is gone, an answer has taken it, and the batcher is counting on this thread.
      if (waiting.remove(call.id().sequence()) == null) {
        batcher.awake();
      }
    }
  }

  @Override
  public void received(Answer answer) {
    if (answer.reply() instanceof Reply.Queued) {
      return;
    }
    batcher.waking();
    CompletableFuture<Reply> reply = waiting.remove(answer.sequence());
    if (reply == null) {
      batcher.awake();
    } else {
      wakeUps.add(() -> reply.complete(answer.reply()));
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
}
