package io.tidefs.internal.coherence;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.apache.zookeeper.ZooKeeper;

/** Stands for one process, with a ZooKeeper session and messengers of its own. */
final class Party implements AutoCloseable {
  static final String CLUSTER = "test";

  final List<Invalidation> applied = new CopyOnWriteArrayList<>();
  final Semaphore arrivals = new Semaphore(0);
  final Messengers messengers;
  final Inboxes inboxes;

  private final String hosts;
  private final ZooKeeperGroups zooKeeper;
  private volatile CompletableFuture<Boolean> thawed = CompletableFuture.completedFuture(true);

  Party(String hosts, String secret, String transport, Duration sessionTimeout) {
    Map<String, String> settings =
        Map.of(
            Settings.ZOOKEEPER_HOSTS.name(), hosts,
            Settings.ZOOKEEPER_SESSION_TIMEOUT.name(), sessionTimeout.toMillis() + "ms",
            Settings.PEER_SECRET.name(), secret,
            Settings.COHERENCE_TRANSPORT.name(), transport);
    this.hosts = hosts;
    zooKeeper = ZooKeeperGroups.connect(hosts, secret, sessionTimeout);
    inboxes = zooKeeper.inboxes(CLUSTER);
    messengers = new Messengers(new Settings(settings::get), zooKeeper, CLUSTER);
  }

  /** Polls. The test's timeout is the limit. */
  static void until(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(10);
    }
  }

  Member join() throws Exception {
    Member self = messengers.receive(new Territory(0, 1), this::apply);
    register(self);
    return self;
  }

  void register(Member self) throws Exception {
    until(() -> succeeds(() -> group().register(self)));
  }

  Coordinator group() {
    return zooKeeper.group(CLUSTER);
  }

  /** Announces as a writer does, until every member has acknowledged or gone. */
  void announce(List<Invalidation> invalidations) throws Exception {
    Invalidator writer =
        new Invalidator(UUID.randomUUID().toString(), group(), messengers, Clock.SYSTEM);
    until(() -> succeeds(() -> writer.announce(0, invalidations).await(Duration.ofDays(1))));
  }

  /** Makes the next notice hang before it is applied. */
  void freeze() {
    thawed = new CompletableFuture<>();
  }

  void thaw() {
    thawed.complete(true);
  }

  ZooKeeper session() throws Exception {
    until(() -> inboxes.session().orElseThrow().getState().isConnected());
    return inboxes.session().orElseThrow();
  }

  /** Has the server end the session behind this party's back. */
  void loseSession() throws Exception {
    ZooKeeper victim = session();
    until(
        () -> {
          CountDownLatch answered = new CountDownLatch(1);
          try (ZooKeeper twin =
              new ZooKeeper(
                  hosts,
                  victim.getSessionTimeout(),
                  event -> answered.countDown(),
                  victim.getSessionId(),
                  requireNonNull(victim.getSessionPasswd()))) {
            answered.await();
            return !twin.getState().isAlive();
          }
        });
  }

  @Override
  public void close() {
    thaw();
    messengers.close();
    zooKeeper.close();
  }

  private void apply(List<Invalidation> invalidations) {
    arrivals.release();
    thawed.join();
    applied.addAll(invalidations);
  }

  private static boolean succeeds(Callable<?> action) throws Exception {
    try {
      action.call();
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
