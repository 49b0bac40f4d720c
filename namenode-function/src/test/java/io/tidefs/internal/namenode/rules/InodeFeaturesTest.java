package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.namenode.Rig.ROOT;
import static io.tidefs.internal.namenode.Rig.create;
import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.message.AclRule;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.StoragePolicy;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.protocol.message.XAttrName.Namespace;
import io.tidefs.internal.store.row.Orphan;
import io.tidefs.internal.store.row.XAttrRow;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** ACLs, extended attributes and storage policies, where a comparison with HDFS cannot look. */
@Timeout(60)
class InodeFeaturesTest {
  private static final Caller ALICE = new Caller("alice", List.of());

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(0, 1);
  private final Rig.Node other = rig.start(0, 1);

  @Test
  void anAncestorsAclAndPolicyReachEveryCache() {
    node.call(create("/a/b/f", 1));
    Request.Stat stat = new Request.Stat(path("/a/b/f"), false);
    assertThat(other.fault(ALICE, stat)).isNull();

    node.call(grant("/a", "alice", 0));
    assertThat(other.fault(ALICE, stat)).isEqualTo(Fault.ACCESS_DENIED);

    assertThat(other.stat("/a/b/f").storagePolicy()).isEqualTo(StoragePolicy.UNSET);
    node.call(new Request.SetStoragePolicy(path("/a"), StoragePolicy.COLD));
    assertThat(other.stat("/a/b/f").storagePolicy()).isEqualTo(StoragePolicy.COLD.id());
  }

  @Test
  void aNameInAnAclHasToFitTheStore() {
    assertThat(node.fault(ROOT, grant("/", "n".repeat(256), 7))).isEqualTo(Fault.ILLEGAL_ARGUMENT);
    assertThat(node.stat("/").hasAcl()).isFalse();
  }

  @Test
  void attributesSetAtOnceThroughTwoInstancesStopAtTheLimit() {
    node.call(create("/f", 1));
    IntStream.range(0, 50)
        .mapToObj(i -> (i % 2 == 0 ? node : other).submit(set("/f", Namespace.USER, "a" + i)))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(other.call(new Request.GetXAttrs(path("/f"), false, List.of(), true)).attributes())
        .hasSize(32)
        .doesNotHaveDuplicates();
    assertThat(rig.rows(XAttrRow.TABLE)).hasSize(32);
  }

  @Test
  void rawAttributesHaveALimitOfTheirOwn() {
    IntStream.range(0, 8).forEach(i -> node.call(set("/", Namespace.RAW, "a" + i)));

    assertThat(node.fault(ROOT, set("/", Namespace.RAW, "more"))).isEqualTo(Fault.REFUSED);
    assertThat(node.fault(ROOT, set("/", Namespace.USER, "more"))).isNull();
  }

  @Test
  void attributesGoWithTheirInodes() {
    node.call(mkdirs("/d/empty"));
    List.of("/d/sub/f", "/deleted", "/overwritten").forEach(file -> node.call(create(file, 1)));
    for (String path :
        List.of("/d", "/d/empty", "/d/sub", "/d/sub/f", "/deleted", "/overwritten")) {
      node.call(set(path, Namespace.USER, "a"));
      node.call(set(path, Namespace.TRUSTED, "b"));
    }
    assertThat(rig.rows(XAttrRow.TABLE)).hasSize(12);

    node.call(new Request.StrictRename(path("/deleted"), path("/overwritten"), true, false));
    node.call(new Request.Delete(path("/overwritten"), false));
    node.call(new Request.Delete(path("/d"), true));
    while (!rig.rows(Orphan.TABLE).isEmpty()) {
      node.call(new Request.Reap());
    }

    assertThat(rig.rows(XAttrRow.TABLE)).isEmpty();
  }

  private static Request.ChangeAcl grant(String path, String user, int bits) {
    AclRule rule = new AclRule(AclRule.Scope.ACCESS, AclRule.Type.USER, user, bits);
    return new Request.ChangeAcl(path(path), Request.AclEdit.MERGE, List.of(rule));
  }

  private static Request.SetXAttr set(String path, Namespace namespace, String name) {
    return new Request.SetXAttr(
        path(path), true, new XAttrName(namespace, name), Bytes.copyOf(new byte[1]), true, false);
  }
}
