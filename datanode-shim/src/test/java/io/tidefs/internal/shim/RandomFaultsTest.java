package io.tidefs.internal.shim;

import static io.tidefs.internal.shim.FakeCluster.DEAD_SECONDS;
import static io.tidefs.internal.shim.FakeCluster.LENGTH;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.message.BlockCounts;
import io.tidefs.internal.shim.FakeCluster.FakeNode;
import io.tidefs.internal.shim.FakeCluster.Replica;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever the order of writes, restarts and losses, the shim deletes no block's last good replica,
 * and once they stop it mends all and falls idle. {@code -Dshim-seeds=N} runs more.
 */
class RandomFaultsTest {
  private static final int NODES = 4;
  private static final int STEPS = 16;

  private final FakeCluster cluster = new FakeCluster(NODES);
  private final Map<Long, Integer> replication = new HashMap<>();
  private final Random random = new Random();

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("shim-seeds", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingIsLostAndAllIsMended(int seed) {
    random.setSeed(seed);
    write();
    for (int step = 0; step < STEPS; step++) {
      strike();
      cluster.run(random.nextInt(8) == 0 ? DEAD_SECONDS + random.nextInt(4) : random.nextInt(3));
      replication.keySet().forEach(id -> assertThat(goodOn(id)).as("blk_" + id).isNotEmpty());
    }

    cluster.nodes.stream().filter(node -> !node.up).forEach(RandomFaultsTest::restart);
    cluster.run(3 * (int) Orders.DELETION_TIME.toSeconds());
    replication.forEach(
        (id, wanted) ->
            assertThat(cluster.listed(id))
                .as("blk_" + id)
                .hasSize(wanted)
                .isEqualTo(goodOn(id))
                .isEqualTo(cluster.onDisk(id)));
    assertThat(cluster.counts()).isEqualTo(BlockCounts.NONE);

    cluster.functionCalls = 0;
    cluster.nodes.forEach(FakeNode::reportAll);
    cluster.run(2);
    assertThat(cluster.functionCalls).isZero();
  }

  private void strike() {
    FakeNode node = cluster.node(random.nextInt(NODES));
    long id = List.copyOf(replication.keySet()).get(random.nextInt(replication.size()));
    switch (random.nextInt(8)) {
      case 0 -> write();
      case 1 -> cluster.restartShim();
      case 2 -> node.up = false;
      case 3, 4 -> restart(node);
      case 5 -> {
        replication.put(id, 1 + random.nextInt(NODES));
        cluster.setReplication(id, replication.get(id));
      }
      case 6 -> append(id);
      default -> damage(node, id);
    }
  }

  private void write() {
    int wanted = 1 + random.nextInt(NODES);
    int[] pipeline = someThatAreUp(IntStream.range(0, NODES).boxed().toList(), wanted);
    if (pipeline.length > 0) {
      replication.put(cluster.write(wanted, pipeline), wanted);
    }
  }

  private void append(long id) {
    List<Integer> able = goodOn(id).stream().filter(cluster.listed(id)::contains).toList();
    int[] pipeline = someThatAreUp(able, 1 + random.nextInt(NODES));
    if (pipeline.length > 0) {
      cluster.rewrite(id, pipeline);
    }
  }

  /** Spares a replica that the shim may be relying on to delete the others. */
  private void damage(FakeNode node, long id) {
    Replica replica = node.disk.get(id);
    if (replica == null
        || goodOn(id).stream().noneMatch(i -> i != node.index && cluster.listed(id).contains(i))) {
      return;
    }
    if (random.nextBoolean()) {
      node.disk.remove(id);
    } else {
      node.disk.put(id, new Replica(replica.generation(), LENGTH - 1, false));
    }
    if (node.up) {
      node.reportAll();
    }
  }

  private static void restart(FakeNode node) {
    node.up = true;
    node.register();
    node.reportAll();
  }

  private int[] someThatAreUp(List<Integer> nodes, int most) {
    List<Integer> shuffled = new ArrayList<>(nodes);
    Collections.shuffle(shuffled, random);
    return shuffled.stream().filter(i -> cluster.node(i).up).limit(most).mapToInt(i -> i).toArray();
  }

  private List<Integer> goodOn(long id) {
    Replica good = new Replica(cluster.block(id).generation(), LENGTH, false);
    return cluster.onDisk(id).stream()
        .filter(i -> good.equals(cluster.node(i).disk.get(id)))
        .toList();
  }
}
