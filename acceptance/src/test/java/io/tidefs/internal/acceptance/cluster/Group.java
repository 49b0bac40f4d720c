package io.tidefs.internal.acceptance.cluster;

import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.coherence.Coordinator;
import io.tidefs.internal.coherence.Member;
import io.tidefs.internal.coherence.ZooKeeperGroups;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A cluster's instances as ZooKeeper lists them, on whatever platform they run. */
public final class Group implements AutoCloseable {
  private final ZooKeeperGroups zooKeeper;
  private final Coordinator coordinator;

  public Group(Cluster cluster) throws IOException {
    Settings settings = new FsckTarget(cluster.directory(), true).settings();
    zooKeeper =
        ZooKeeperGroups.connect(
            settings.get(Settings.ZOOKEEPER_HOSTS),
            settings.get(Settings.PEER_SECRET),
            Duration.ofSeconds(10));
    try (MetadataStore store = JdbcStore.open(settings, 1)) {
      coordinator = zooKeeper.group(Identity.load(store).clusterId());
    }
  }

  public Set<Member> members() throws IOException {
    return coordinator.members();
  }

  /** Makes calls until there is a member, and returns the members. */
  public Set<Member> useUntilJoined(FileSystem fs) throws IOException, InterruptedException {
    while (true) {
      fs.getFileStatus(new Path("/"));
      Set<Member> members = members();
      if (!members.isEmpty()) {
        return members;
      }
      Thread.sleep(100);
    }
  }

  @Override
  public void close() {
    zooKeeper.close();
  }
}
