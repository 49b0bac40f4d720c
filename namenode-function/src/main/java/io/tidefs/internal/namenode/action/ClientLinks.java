package io.tidefs.internal.namenode.action;

import io.tidefs.internal.namenode.Node;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.link.Hello;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.link.LinkDialer;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Invocation;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Connects back to each client that invokes this instance, and serves its calls on that link. */
final class ClientLinks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClientLinks.class);
  // A link takes a thread, and containers are held to 1,024. Further clients stay on HTTP.
  private static final int MAX_LINKS = 512;

  private static final int REDIAL_SECONDS = 15;

  private final Node node;
  private final int deployment;
  private final Map<Invocation.Callback, CompletableFuture<Link<Answer>>> links =
      new ConcurrentHashMap<>();
  private final ExecutorService dialling = Threads.pool("client-dial", 8, MAX_LINKS);

  ClientLinks(Node node, int deployment) {
    this.node = node;
    this.deployment = deployment;
  }

  /** Starts connecting, unless there is a link already. */
  void offer(Invocation.Callback client) {
    if (links.containsKey(client) || links.size() >= MAX_LINKS) {
      return;
    }
    CompletableFuture<Link<Answer>> link = new CompletableFuture<>();
    if (links.putIfAbsent(client, link) == null) {
      try {
        dialling.execute(() -> dial(client, link));
      } catch (RejectedExecutionException e) {
        links.remove(client);
      }
    }
  }

  @Override
  public void close() {
    dialling.shutdown();
    links.values().stream().filter(Future::isDone).forEach(link -> link.join().close());
  }

  private void dial(Invocation.Callback client, CompletableFuture<Link<Answer>> link) {
    try {
      link.complete(
          LinkDialer.dial(
              InetSocketAddress.createUnresolved(client.host(), client.port()),
              new Hello(client.secret(), deployment),
              Call.CODEC,
              Answer.CODEC,
              open -> new CallReceiver(client, open)));
    } catch (IOException | RuntimeException e) {
      LOG.warn("Cannot connect back to a client, which stays on HTTP: {}", e.toString());
      CompletableFuture.delayedExecutor(REDIAL_SECONDS, TimeUnit.SECONDS, Runnable::run)
          .execute(() -> links.remove(client));
    }
  }

  private final class CallReceiver implements Link.Receiver<Call> {
    private final Invocation.Callback client;
    private final Link<Answer> link;

    CallReceiver(Invocation.Callback client, Link<Answer> link) {
      this.client = client;
      this.link = link;
    }

    @Override
    public void received(Call call) {
      node.handle(call, link);
    }

    @Override
    public void closed() {
      links.remove(client);
    }
  }
}
