package io.tidefs.internal.coherence;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.apache.zookeeper.ZooDefs.Ids.CREATOR_ALL_ACL;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;

/**
 * Leaves invalidations in members' {@link Inboxes}. Only the member's receipt acknowledges one. A
 * node that has vanished, an error or a long silence all count as a loss, and the caller sends
 * anew.
 */
final class ZnodeMessenger implements Messenger {
  private static final Executor SHORTLY =
      CompletableFuture.delayedExecutor(100, MILLISECONDS, Runnable::run);

  private final Inboxes inboxes;
  private final Duration patience;
  private final String sender = UUID.randomUUID().toString();
  private final AtomicLong numbers = new AtomicLong();

  /** How many of this sender's nodes may still exist in each inbox. */
  private final Map<String, Integer> waiting = new HashMap<>();

  /** Makes a messenger that takes a notice back if it has had no receipt for so long. */
  ZnodeMessenger(Inboxes inboxes, Duration patience) {
    this.inboxes = inboxes;
    this.patience = patience;
  }

  @Override
  public CompletableFuture<Boolean> send(Member member, List<Invalidation> invalidations) {
    byte[] data = Inboxes.encode(invalidations);
    String inbox = inboxes.pathOf(member.instance());
    Optional<ZooKeeper> session = inboxes.session();
    if (session.isEmpty() || !takePlace(inbox)) {
      return CompletableFuture.completedFuture(false);
    }
    return new Delivery(session.get(), inbox, data, Inboxes.receiptOf(member.instance())).start();
  }

  private synchronized boolean takePlace(String inbox) {
    if (waiting.getOrDefault(inbox, 0) >= Messengers.MAX_WAITING) {
      return false;
    }
    waiting.merge(inbox, 1, Integer::sum);
    return true;
  }

  private synchronized void freePlace(String inbox) {
    waiting.computeIfPresent(inbox, (key, count) -> count == 1 ? null : count - 1);
  }

  /**
   * One node's life, all in one session. Its lock orders its requests, and ZooKeeper keeps that
   * order, so the node is never made after its removal.
   */
  private final class Delivery implements Watcher {
    private final ZooKeeper session;
    private final String inbox;
    private final String path;
    private final byte[] data;
    private final byte[] receipt;
    private final CompletableFuture<Boolean> ack = new CompletableFuture<>();

    Delivery(ZooKeeper session, String inbox, byte[] data, byte[] receipt) {
      this.session = session;
      this.inbox = inbox;
      // Not a sequential node, whose name would be unknown after a lost reply.
      this.path = inbox + "/" + sender + "." + numbers.getAndIncrement();
      this.data = data;
      this.receipt = receipt;
    }

    CompletableFuture<Boolean> start() {
      var unused =
          ack.completeOnTimeout(false, patience.toMillis(), MILLISECONDS)
              .whenComplete((acknowledged, cancelled) -> remove());
      create(false);
      return ack;
    }

    private synchronized void create(boolean withInbox) {
      if (ack.isDone()) {
        return;
      }
      Op notice = Op.create(path, data, CREATOR_ALL_ACL, CreateMode.EPHEMERAL);
      // Both at once, because ZooKeeper keeps a container that has never had a child.
      List<Op> steps =
          withInbox
              ? List.of(
                  Op.create(inbox, new byte[0], CREATOR_ALL_ACL, CreateMode.CONTAINER), notice)
              : List.of(notice);
      session.multi(
          steps, (code, at, context, results) -> created(Code.get(code), withInbox), this);
    }

    private void created(Code code, boolean withInbox) {
      if (code == Code.OK) {
        lookForReceipt();
      } else if (code == (withInbox ? Code.NODEEXISTS : Code.NONODE)) {
        create(!withInbox);
      } else {
        ack.complete(false);
      }
    }

    /** The node has changed or gone, or something has happened to the connection. */
    @Override
    public void process(WatchedEvent event) {
      lookForReceipt();
    }

    private void lookForReceipt() {
      if (ack.isDone()) {
        return;
      }
      session.getData(
          path,
          this,
          (code, at, context, found, stat) -> {
            if (Code.get(code) != Code.OK) {
              ack.complete(false);
            } else if (stat.getVersion() > 0) {
              ack.complete(Arrays.equals(found, receipt));
            }
          },
          this);
    }

    private synchronized void remove() {
      session.delete(
          path,
          -1,
          (code, at, context) -> {
            if (Code.get(code) == Code.OK
                || Code.get(code) == Code.NONODE
                || !session.getState().isAlive()) {
              freePlace(inbox);
            } else {
              SHORTLY.execute(this::remove);
            }
          },
          this);
    }
  }
}
