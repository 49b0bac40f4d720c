package io.tidefs.internal.fsck;

import io.tidefs.internal.fsck.Disks.Replica;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.DeadReplica;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Replicas that no file owns and that are not queued for deletion. One that the shim has just taken
 * off the queue looks the same until its DataNode has obeyed, so suspects are given time to go.
 */
final class OrphanedBlockCheck {
  // Several heartbeats: one for a DataNode to report a late replica, one to be told to delete it.
  private static final Duration GRACE = Duration.ofSeconds(15);
  private static final Duration PAUSE = Duration.ofMillis(250);
  private static final int MOST_SUSPECTS = 100_000;
  private static final int ROWS_PER_READ = 1000;

  private final Context context;
  private final Datanodes datanodes;
  private final Disks disks;
  private final CounterCheck counters;
  private final LongPredicate inAFile;
  private List<Replica> suspects = new ArrayList<>();

  OrphanedBlockCheck(
      Context context,
      Datanodes datanodes,
      Disks disks,
      CounterCheck counters,
      LongPredicate inAFile) {
    this.context = context;
    this.datanodes = datanodes;
    this.disks = disks;
    this.counters = counters;
    this.inAFile = inAFile;
  }

  void run() {
    for (DatanodeAddress node : datanodes.all()) {
      if (!disks.covers(node.uuid())) {
        String detail = " keeps its blocks elsewhere, so orphaned ones cannot be found";
        context.examiner().note(Problem.UNCHECKED, null, Datanodes.nameOf(node) + detail);
      }
    }
    disks.forEachDirectory(
        replicas -> {
          suspects.addAll(unclaimed(replicas));
          if (suspects.size() >= MOST_SUSPECTS) {
            settle();
          }
        });
    settle();
  }

  /** Waits for as long as suspects keep going, and reports those that stay. */
  private void settle() {
    Clock clock = context.clock();
    long lastProgress = clock.nanos();
    while (!suspects.isEmpty() && clock.nanos() - lastProgress < GRACE.toNanos()) {
      try {
        clock.sleep(PAUSE.toNanos());
      } catch (InterruptedException e) {
        throw Interruptions.toFailure(e);
      }
      List<Replica> left = unclaimed(suspects);
      if (left.size() < suspects.size()) {
        lastProgress = clock.nanos();
      }
      suspects = left;
    }
    suspects.stream()
        .collect(Collectors.groupingBy(Replica::blockId, TreeMap::new, Collectors.toList()))
        .forEach(this::confirm);
    suspects = new ArrayList<>();
  }

  /** Looks in the order in which a deleted replica passes: owner row, queue, disk. */
  private List<Replica> unclaimed(List<Replica> replicas) {
    List<Replica> left = new ArrayList<>();
    for (int from = 0; from < replicas.size(); from += ROWS_PER_READ) {
      List<Replica> some = replicas.subList(from, Math.min(replicas.size(), from + ROWS_PER_READ));
      List<Replica> unowned = withoutRow(some, replica -> new BlockOwner.Id(replica.blockId()));
      withoutRow(unowned, OrphanedBlockCheck::queueKey).stream()
          .filter(replica -> !inAFile.test(replica.blockId()))
          .filter(replica -> Files.exists(replica.file()))
          .forEach(left::add);
    }
    return left;
  }

  private <R extends Row> List<Replica> withoutRow(
      List<Replica> replicas, Function<Replica, Key<R>> key) {
    Map<Key<?>, R> found = context.scanner().peekAll(replicas.stream().map(key));
    return replicas.stream().filter(replica -> !found.containsKey(key.apply(replica))).toList();
  }

  private void confirm(long blockId, List<Replica> replicas) {
    Block salvaged = datanodes.salvage(replicas);
    if (!context.examiner().confirm(rows -> examine(rows, replicas, salvaged))) {
      // The shim spares ids beyond the counter, so that is raised only past blocks with an owner.
      counters.sawBlock(blockId);
    }
  }

  private @Nullable Damage examine(Rows rows, List<Replica> replicas, @Nullable Block salvaged) {
    long id = replicas.get(0).blockId();
    if (rows.lock(new BlockOwner.Id(id)) != null
        || !rows.lockAll(replicas.stream().map(OrphanedBlockCheck::queueKey).toList()).isEmpty()) {
      return null;
    }
    return new Damage(
        Problem.ORPHANED_BLOCK,
        null,
        replicas.stream()
            .map(replica -> replica.file().toString())
            .collect(Collectors.joining(", ", "no file owns ", "")),
        salvaged == null ? null : () -> adopt(rows, salvaged));
  }

  /** It may be the last copy of something, so it becomes a file for the superuser to judge. */
  private String adopt(Rows rows, Block salvaged) {
    Block block = Datanodes.placed(salvaged, rows.newInodeId(), 0);
    rows.insert(block);
    rows.insert(OwnerCheck.ownerOf(block));
    datanodes.holdersOf(block).forEach(uuid -> rows.delete(new DeadReplica.Id(uuid, block.id())));
    return context.lostAndFound().adoptFile(rows, List.of(block), "blk_" + block.id());
  }

  private static DeadReplica.Id queueKey(Replica replica) {
    return new DeadReplica.Id(replica.datanodeUuid(), replica.blockId());
  }
}
