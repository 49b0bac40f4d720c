package io.tidefs.internal.shim;

import static io.tidefs.internal.shim.FakeCluster.DEAD_SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.message.Request.Locations;
import io.tidefs.internal.store.row.Counter;
import java.util.List;
import org.junit.jupiter.api.Test;

class AfterALoadTest {
  private final FakeCluster cluster = new FakeCluster(2);

  @Test
  void copiesWaitForAsLongAsDatanodesKeepComing() {
    long late = imported(cluster.write(2, 0));
    long lacking = imported(cluster.write(2, 0));
    cluster.put(new Counter(Counter.DATANODES_AWAITED, 1));
    cluster.restartShim();

    cluster.run(DEAD_SECONDS - 5);
    assertThat(cluster.listed(late)).containsExactly(0);
    cluster.addNode().disk.put(late, FakeCluster.Replica.GOOD);
    cluster.run(DEAD_SECONDS - 5);
    assertThat(cluster.listed(late)).containsExactly(0, 2);
    assertThat(cluster.copied).isEmpty();

    cluster.run(DEAD_SECONDS);
    assertThat(cluster.copied).containsExactly(lacking);
    assertThat(cluster.rows(Counter.TABLE))
        .map(Counter::name)
        .doesNotContain(Counter.DATANODES_AWAITED);
  }

  @Test
  void aBlockWithANegativeIdIsCopiedLikeAnyOther() {
    cluster.put(new Counter(Counter.BLOCK_IDS, -5));
    long legacy = cluster.write(2, 0);
    cluster.put(new Counter(Counter.BLOCK_IDS, 1));
    cluster.run(10);
    assertThat(cluster.listed(legacy)).containsExactly(0, 1);
  }

  private long imported(long id) {
    cluster.put(cluster.block(id).at(new Locations(List.of(), List.of())));
    return id;
  }
}
