package io.tidefs.internal.coherence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.protocol.wire.WireException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.ConnectStringParser;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Stat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Members as ephemeral znodes, whose names say all there is to know, so one call lists them. */
public final class ZooKeeperGroups implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ZooKeeperGroups.class);
  private static final Codec<Member> CODEC = new Codec<>(Member.class);
  private static final char BEFORE_SEQUENCE = '.';
  private static final int CONNECT_MILLIS = 5_000;
  private static final byte[] NO_DATA = {};

  private final CuratorFramework curator;
  private final String hosts;

  private ZooKeeperGroups(CuratorFramework curator, String hosts) {
    this.curator = curator;
    this.hosts = hosts;
  }

  /** Starts connecting. The nodes that it makes are closed to anyone without the secret. */
  public static ZooKeeperGroups connect(String hosts, String secret, Duration sessionTimeout) {
    CuratorFramework curator =
        CuratorFrameworkFactory.builder()
            .connectString(hosts)
            .sessionTimeoutMs((int) sessionTimeout.toMillis())
            .connectionTimeoutMs((int) Math.min(CONNECT_MILLIS, sessionTimeout.toMillis()))
            // Callers retry, and know how long they can afford to.
            .retryPolicy(new RetryNTimes(0, 0))
            // Following a new server list would close the session while the lease still runs.
            .ensembleTracker(false)
            .zookeeperFactory(
                (servers, timeout, watcher, readOnly) ->
                    new ZooKeeper(servers, timeout, watcher, readOnly, new PromptHosts(servers)))
            .authorization("digest", ("tidefs:" + secret).getBytes(UTF_8))
            .aclProvider(new CreatorOnly())
            .build();
    curator.start();
    return new ZooKeeperGroups(curator, hosts);
  }

  /** The first server's host in a connect string. */
  public static String firstHost(String hosts) {
    return new ConnectStringParser(hosts).getServerAddresses().get(0).getHostString();
  }

  /** The members of one file system. Several file systems can share a ZooKeeper. */
  public Coordinator group(String clusterId) {
    return new Group(rootOf(clusterId));
  }

  Inboxes inboxes(String clusterId) {
    return new Inboxes(curator, rootOf(clusterId));
  }

  private static String rootOf(String clusterId) {
    return "/tidefs-" + clusterId;
  }

  @Override
  public void close() {
    curator.close();
  }

  private <T> T call(Callable<T> action) throws IOException {
    try {
      return action.call();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for ZooKeeper");
    } catch (Exception e) {
      throw new IOException("ZooKeeper at " + hosts + " failed: " + e.getMessage(), e);
    }
  }

  private ZooKeeper session() throws Exception {
    return curator.getZookeeperClient().getZooKeeper();
  }

  private final class Group implements Coordinator {
    private final String root;

    Group(String root) {
      this.root = root;
    }

    @Override
    public Coordinator.Registration register(Member member) throws IOException {
      String name = Base64.getUrlEncoder().withoutPadding().encodeToString(CODEC.encode(member));
      return call(
          () -> {
            Stat stat = new Stat();
            String path =
                curator
                    .create()
                    .storingStatIn(stat)
                    .creatingParentContainersIfNeeded()
                    .withMode(CreateMode.EPHEMERAL_SEQUENTIAL)
                    .forPath(root + "/" + name + BEFORE_SEQUENCE, NO_DATA);
            ZooKeeper session = session();
            if (session.getSessionId() != stat.getEphemeralOwner()) {
              throw new KeeperException.SessionExpiredException();
            }
            return new Znode(session, path);
          });
    }

    @Override
    public Set<Member> members() throws IOException {
      return call(
          () -> {
            ZooKeeper session = session();
            // The server that we are connected to may be behind its leader.
            session.sync("/");
            try {
              return session.getChildren(root, false).stream()
                  .filter(node -> !Inboxes.isInbox(node))
                  .map(Group::memberOf)
                  .collect(Collectors.toUnmodifiableSet());
            } catch (KeeperException.NoNodeException e) {
              return Set.of();
            }
          });
    }

    /** A name that cannot be read is not skipped: it may be a member of a newer release. */
    private static Member memberOf(String node) {
      try {
        String name = node.substring(0, Math.max(0, node.indexOf(BEFORE_SEQUENCE)));
        return CODEC.decode(Base64.getUrlDecoder().decode(name));
      } catch (IllegalArgumentException | WireException e) {
        throw new WireException("the node " + node + " names no member that this release knows", e);
      }
    }
  }

  /** Tied to the session that owns the node: a write on a later session would not keep it alive. */
  private final class Znode implements Coordinator.Registration {
    private final ZooKeeper session;
    private final String path;
    private final Duration timeout;

    Znode(ZooKeeper session, String path) {
      this.session = session;
      this.path = path;
      this.timeout = Duration.ofMillis(session.getSessionTimeout());
    }

    @Override
    public boolean renew() throws IOException {
      return call(
          () -> {
            try {
              // A write, because only the leader knows that the session is still alive.
              session.setData(path, NO_DATA, -1);
              return true;
            } catch (KeeperException.NoNodeException | KeeperException.SessionExpiredException e) {
              return false;
            }
          });
    }

    @Override
    public Duration timeout() {
      return timeout;
    }

    @Override
    public void cancel() {
      try {
        session.delete(path, -1);
      } catch (KeeperException e) {
        LOG.debug("{} goes when its session does", path, e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static final class CreatorOnly implements ACLProvider {
    @Override
    public List<ACL> getDefaultAcl() {
      return ZooDefs.Ids.CREATOR_ALL_ACL;
    }

    @Override
    public List<ACL> getAclForPath(String path) {
      return getDefaultAcl();
    }
  }
}
