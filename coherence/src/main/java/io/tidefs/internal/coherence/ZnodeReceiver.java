package io.tidefs.internal.coherence;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.state.ConnectionState;
import org.apache.curator.framework.state.ConnectionStateListener;
import org.apache.zookeeper.AddWatchMode;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;

/**
 * Watches one of the {@link Inboxes}, applies its notices and writes a receipt on each. It repeats
 * no request that fails: every new connection starts with a look at all that is in the inbox.
 */
final class ZnodeReceiver implements Watcher, ConnectionStateListener, AutoCloseable {
  private final Inboxes inboxes;
  private final String inbox;
  private final byte[] receipt;
  private final Consumer<List<Invalidation>> apply;
  private volatile boolean closed;

  private ZnodeReceiver(Inboxes inboxes, String instance, Consumer<List<Invalidation>> apply) {
    this.inboxes = inboxes;
    this.inbox = inboxes.pathOf(instance);
    this.receipt = Inboxes.receiptOf(instance);
    this.apply = apply;
  }

  static ZnodeReceiver start(Inboxes inboxes, String instance, Consumer<List<Invalidation>> apply) {
    ZnodeReceiver receiver = new ZnodeReceiver(inboxes, instance, apply);
    inboxes.curator().getConnectionStateListenable().addListener(receiver);
    inboxes.session().ifPresent(receiver::catchUp);
    return receiver;
  }

  @Override
  public void stateChanged(CuratorFramework client, ConnectionState state) {
    if (state.isConnected()) {
      inboxes.session().ifPresent(this::catchUp);
    }
  }

  @Override
  public void process(WatchedEvent event) {
    if (event.getType() == Event.EventType.NodeCreated && !event.getPath().equals(inbox)) {
      inboxes.session().ifPresent(session -> take(session, event.getPath()));
    }
  }

  /** The watch, which does nothing from now on, goes with the session. */
  @Override
  public void close() {
    closed = true;
    inboxes.curator().getConnectionStateListenable().removeListener(this);
  }

  // The watch comes first, so that each notice is either listed or announced.
  private void catchUp(ZooKeeper session) {
    session.addWatch(
        inbox, this, AddWatchMode.PERSISTENT_RECURSIVE, (code, at, context) -> {}, this);
    session.getChildren(
        inbox,
        false,
        (code, at, context, notices) -> {
          if (Code.get(code) == Code.OK) {
            notices.forEach(notice -> take(session, inbox + "/" + notice));
          }
        },
        this);
  }

  private void take(ZooKeeper session, String path) {
    session.getData(
        path,
        false,
        (code, at, context, data, stat) -> {
          if (Code.get(code) == Code.OK && stat.getVersion() == 0 && !closed) {
            apply.accept(Inboxes.decode(requireNonNullElse(data, new byte[0])));
            sign(session, path);
          }
        },
        this);
  }

  private void sign(ZooKeeper session, String path) {
    session.setData(path, receipt, 0, (code, at, context, stat) -> {}, this);
  }
}
