package io.tidefs.internal.coherence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.protocol.wire.WireException;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.ZooKeeper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where notices lie in ZooKeeper, and what they hold.
 *
 * <p>A member's inbox is a container beside the members' nodes, so only those with the secret can
 * make it, and ZooKeeper removes it when it is empty. A notice is an ephemeral node of its sender
 * in that inbox. The member acknowledges it by overwriting it with a receipt.
 */
record Inboxes(CuratorFramework curator, String root) {
  /** Half of what ZooKeeper takes by default. It hangs up on a client that sends more than that. */
  static final int MAX_NOTICE_BYTES = 512 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(Inboxes.class);
  private static final Codec<Notice> CODEC = new Codec<>(Notice.class);
  private static final List<Invalidation> EVERYTHING = List.of(Invalidation.EVERYTHING);

  // Members' names are Base64, which has no such sign.
  private static final String PREFIX = "inbox@";

  record Notice(List<Invalidation> invalidations) {}

  static boolean isInbox(String node) {
    return node.startsWith(PREFIX);
  }

  static byte[] encode(List<Invalidation> invalidations) {
    byte[] data = CODEC.encode(new Notice(invalidations));
    return data.length <= MAX_NOTICE_BYTES ? data : CODEC.encode(new Notice(EVERYTHING));
  }

  /** Whatever a notice that cannot be read was about, dropping the whole cache covers it. */
  static List<Invalidation> decode(byte[] data) {
    try {
      return CODEC.decode(data).invalidations();
    } catch (WireException e) {
      LOG.debug("A notice cannot be read", e);
      return EVERYTHING;
    }
  }

  static byte[] receiptOf(String instance) {
    return instance.getBytes(UTF_8);
  }

  String pathOf(String instance) {
    return root + "/" + PREFIX + Base64.getUrlEncoder().encodeToString(instance.getBytes(UTF_8));
  }

  /** The current session, connected or not. There is none once the client has been closed. */
  Optional<ZooKeeper> session() {
    try {
      return Optional.of(curator.getZookeeperClient().getZooKeeper());
    } catch (Exception e) {
      LOG.debug("There is no ZooKeeper session", e);
      return Optional.empty();
    }
  }
}
