package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.Hosts;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * One process's invalidations, out and in. It reaches each member in the way that this member has
 * published, so members that disagree on the transport still hear each other.
 */
public final class Messengers implements Messenger, AutoCloseable {
  /** The notices that one sender keeps waiting for one member. Further ones count as lost. */
  static final int MAX_WAITING = 32;

  private final Settings settings;
  private final Inboxes inboxes;
  private final DirectMessenger direct;
  private final ZnodeMessenger throughZnodes;
  private final List<Runnable> closers = new CopyOnWriteArrayList<>();

  /** Makes a sender. Until {@link #receive} is called, it listens nowhere and is no member. */
  public Messengers(Settings settings, ZooKeeperGroups zooKeeper, String clusterId) {
    this.settings = settings;
    this.inboxes = zooKeeper.inboxes(clusterId);
    this.direct = new DirectMessenger(settings.get(Settings.PEER_SECRET));
    this.throughZnodes =
        new ZnodeMessenger(inboxes, settings.get(Settings.ZOOKEEPER_SESSION_TIMEOUT));
  }

  /**
   * Starts taking notices, and acknowledges each when {@code apply} has returned.
   *
   * @return the new member, for the caller to register
   */
  public Member receive(Territory territory, Consumer<List<Invalidation>> apply)
      throws IOException {
    String instance = UUID.randomUUID().toString();
    return switch (settings.get(Settings.COHERENCE_TRANSPORT)) {
      case DIRECT -> {
        InetAddress host =
            Hosts.configuredOrFacing(
                settings.get(Settings.PEER_HOST),
                ZooKeeperGroups.firstHost(settings.get(Settings.ZOOKEEPER_HOSTS)));
        DirectReceiver receiver =
            new DirectReceiver(host, settings.get(Settings.PEER_SECRET), instance, apply);
        closers.add(receiver::close);
        yield new Member(instance, territory, host.getHostAddress(), receiver.port());
      }
      case ZOOKEEPER -> {
        closers.add(ZnodeReceiver.start(inboxes, instance, apply)::close);
        yield Member.withoutPort(instance, territory);
      }
    };
  }

  @Override
  public CompletableFuture<Boolean> send(Member member, List<Invalidation> invalidations) {
    return (member.listens() ? direct : throughZnodes).send(member, invalidations);
  }

  /** Leaves the connection to ZooKeeper open, for its owner to close. */
  @Override
  public void close() {
    closers.forEach(Runnable::run);
    direct.close();
  }
}
