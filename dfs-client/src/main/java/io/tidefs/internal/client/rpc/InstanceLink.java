package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The link that one instance has opened to this client, and the calls under way on it. */
final class InstanceLink implements Link.Receiver<Answer> {
  private static final Reply CLOSED =
      new Reply.Failure(Fault.UNAVAILABLE, "The link to the NameNode instance closed");
  private static final Reply SILENT =
      new Reply.Failure(Fault.UNAVAILABLE, "The NameNode instance did not answer in time");

  private final Link<Call> link;
  private final Clock clock;
  private final Consumer<InstanceLink> onClose;
  private final Map<Long, CompletableFuture<Reply>> waiting = new ConcurrentHashMap<>();
  private volatile boolean closed;

  InstanceLink(Link<Call> link, Clock clock, Consumer<InstanceLink> onClose) {
    this.link = link;
    this.clock = clock;
    this.onClose = onClose;
  }

  Reply call(Call call, long timeoutNanos) throws InterruptedException {
    boolean alone = waiting.isEmpty();
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    waiting.put(call.id().sequence(), reply);
    try {
      if (closed) {
        return CLOSED;
      }
      // A lone caller wants latency. Among many, a shared frame saves each a system call.
      if (alone) {
        link.send(call);
      } else {
        link.sendSoon(call);
      }
      return clock.await(reply, timeoutNanos).orElse(SILENT);
    } finally {
      waiting.remove(call.id().sequence());
    }
  }

  @Override
  public void received(Answer answer) {
    CompletableFuture<Reply> reply = waiting.get(answer.sequence());
    if (reply != null) {
      reply.complete(answer.reply());
    }
  }

  @Override
  public void closed() {
    closed = true;
    onClose.accept(this);
    waiting.values().forEach(reply -> reply.complete(CLOSED));
  }
}
