package io.tidefs.internal.shim;

import io.tidefs.internal.probe.DatanodeInfos;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.BlockCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol;

/**
 * The copies and deletions that DataNodes are about to be told of, or are carrying out, for blocks
 * that live on. An order that is lost times out, and its block is judged anew.
 */
final class Orders {
  // For each DataNode, as a source or a target. Two copies are allowed whatever their size.
  static final int MAX_COPIES = 32;
  private static final long MAX_COPY_BYTES = 256 << 20;

  private static final long COPY_NANOS = TimeUnit.SECONDS.toNanos(15);
  private static final long COPY_NANOS_PER_BYTE = 1000;

  /** How long the proof that a replica can be spared is good for: a few heartbeats. */
  static final Duration PROOF_LIFETIME = Duration.ofSeconds(10);

  /** How long a DataNode may take to delete a replica. */
  static final Duration DELETION_TIME = Duration.ofMinutes(1);

  private static final class Copy {
    final Block block;
    final String source;
    final List<Place> targets;
    final long deadline;
    boolean sent;

    Copy(Block block, String source, List<Place> targets, long deadline) {
      this.block = block;
      this.source = source;
      this.targets = new ArrayList<>(targets);
      this.deadline = deadline;
    }
  }

  private record Deletion(long generation, long deadline, boolean sent) {}

  private final String pool;
  private final Clock clock;
  private final Map<Long, Copy> copies = new HashMap<>();
  private final Map<String, Set<Copy>> copiesByNode = new HashMap<>();
  private final Map<String, Map<Long, Deletion>> deletions = new HashMap<>();
  private final Map<Long, Long> probations = new HashMap<>();

  Orders(String pool, Clock clock) {
    this.pool = pool;
    this.clock = clock;
  }

  synchronized void expire() {
    long now = clock.nanos();
    copies.values().stream().filter(copy -> now - copy.deadline > 0).toList().forEach(this::end);
    deletions.values().forEach(due -> due.values().removeIf(order -> now - order.deadline > 0));
    probations.values().removeIf(end -> now - end > 0);
  }

  synchronized boolean hasRoom(String uuid) {
    Set<Copy> busy = copiesOn(uuid);
    return busy.size() < 2
        || (busy.size() < MAX_COPIES
            && busy.stream().mapToLong(copy -> copy.block.getNumBytes()).sum() < MAX_COPY_BYTES);
  }

  /** Has the source send the block down a pipeline of the targets. */
  synchronized void copy(Block block, String source, List<Place> targets) {
    Copy copy =
        new Copy(
            block,
            source,
            targets,
            clock.nanos() + COPY_NANOS + block.getNumBytes() * COPY_NANOS_PER_BYTE);
    copies.put(block.getBlockId(), copy);
    copiesOn(source).add(copy);
    targets.forEach(target -> copiesOn(target.node().uuid()).add(copy));
  }

  /** Whether a copy is under way. One from a node that is not among these any more is given up. */
  synchronized boolean isCopying(long blockId, List<Place> sources) {
    Copy copy = copies.get(blockId);
    if (copy != null
        && sources.stream().noneMatch(place -> place.node().uuid().equals(copy.source))) {
      end(copy);
    }
    return copies.containsKey(blockId);
  }

  /** Notes that a node has the block, and returns whether it was ordered to. */
  synchronized boolean noteArrival(String uuid, long blockId) {
    Copy copy = copies.get(blockId);
    if (copy == null || !copy.targets.removeIf(target -> target.node().uuid().equals(uuid))) {
      return false;
    }
    copiesOn(uuid).remove(copy);
    if (copy.targets.isEmpty()) {
      end(copy);
    }
    return true;
  }

  /** The order lapses unless it goes out while the proof, made at that time, is fresh. */
  synchronized void delete(Sighting replica, long provenAt) {
    deletionsOn(replica.uuid())
        .put(
            replica.blockId(),
            new Deletion(replica.generation(), provenAt + PROOF_LIFETIME.toNanos(), false));
  }

  synchronized boolean isDeleting(String uuid, long blockId) {
    return deletionsOn(uuid).containsKey(blockId);
  }

  synchronized void noteDeleted(String uuid, long blockId) {
    deletionsOn(uuid).remove(blockId);
  }

  /** For a block that now relies on a replica which an earlier shim may have ordered deleted. */
  synchronized void putOnProbation(long blockId) {
    probations.put(blockId, clock.nanos() + DELETION_TIME.toNanos());
  }

  synchronized boolean isOnProbation(long blockId) {
    return probations.containsKey(blockId);
  }

  /** For the reply to a heartbeat. Each order is given once. */
  synchronized Optional<BlockCommand> takeDeletions(String uuid) {
    long now = clock.nanos();
    List<Block> blocks = new ArrayList<>();
    for (var entry : deletionsOn(uuid).entrySet()) {
      Deletion order = entry.getValue();
      if (!order.sent && now - order.deadline <= 0) {
        entry.setValue(new Deletion(order.generation, now + DELETION_TIME.toNanos(), true));
        // With any length but NO_ACK, the DataNode reports the deletion.
        blocks.add(new Block(entry.getKey(), 0, order.generation));
      }
    }
    return blocks.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new BlockCommand(DatanodeProtocol.DNA_INVALIDATE, pool, blocks.toArray(Block[]::new)));
  }

  synchronized List<BlockCommand> takeCopies(String uuid) {
    List<Copy> due =
        copiesOn(uuid).stream().filter(copy -> !copy.sent && copy.source.equals(uuid)).toList();
    due.forEach(copy -> copy.sent = true);
    return due.stream().map(copy -> transfer(copy.block, copy.targets)).toList();
  }

  private BlockCommand transfer(Block block, List<Place> targets) {
    return new BlockCommand(
        DatanodeProtocol.DNA_TRANSFER,
        pool,
        new Block[] {block},
        new DatanodeInfo[][] {
          targets.stream()
              .map(place -> DatanodeInfos.of(place.node().address()))
              .toArray(DatanodeInfo[]::new)
        },
        new StorageType[][] {
          targets.stream()
              .map(place -> StorageType.valueOf(place.volume().storageType()))
              .toArray(StorageType[]::new)
        },
        new String[][] {
          targets.stream().map(place -> place.volume().storageId()).toArray(String[]::new)
        });
  }

  private void end(Copy copy) {
    copies.remove(copy.block.getBlockId());
    copiesOn(copy.source).remove(copy);
    copy.targets.forEach(target -> copiesOn(target.node().uuid()).remove(copy));
  }

  private Set<Copy> copiesOn(String uuid) {
    return copiesByNode.computeIfAbsent(uuid, absent -> new HashSet<>());
  }

  private Map<Long, Deletion> deletionsOn(String uuid) {
    return deletions.computeIfAbsent(uuid, absent -> new HashMap<>());
  }
}
