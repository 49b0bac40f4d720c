package io.tidefs.internal.fsck;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.fsck.Datanodes.Copy;
import io.tidefs.internal.probe.Probe.State;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.ReplicationCheck;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finished blocks against the DataNodes. A block that fails once is read again in full. */
final class ReplicaCheck {
  private final Context context;
  private final Datanodes datanodes;
  private final Executor readers;
  private final boolean everyByte;
  private final IdSet suspectFiles = new IdSet();
  private final IdSet suspects = new IdSet();
  private final IdSet unreadable = new IdSet();
  private final IdSet nowhere = new IdSet();

  ReplicaCheck(Context context, Datanodes datanodes, Executor readers, boolean everyByte) {
    this.context = context;
    this.datanodes = datanodes;
    this.readers = readers;
    this.everyByte = everyByte;
  }

  void visitBlocks(List<Block> page) {
    context.tally().blocks += page.size();
    datanodes.reload();
    Map<Block, CompletableFuture<List<Copy>>> surveys = new HashMap<>();
    for (Block block : page) {
      if (block.sealed()) {
        surveys.put(
            block,
            CompletableFuture.supplyAsync(() -> datanodes.survey(block, everyByte), readers));
      }
    }
    surveys.forEach((block, copies) -> remember(block, copies.join()));
  }

  boolean isReadable(Block block) {
    return !unreadable.contains(block.id());
  }

  /** Whether every DataNode has said that it has no replica. */
  boolean isNowhere(Block block) {
    return nowhere.contains(block.id());
  }

  /** Notes the blocks whose replicas are all good, but too few. */
  void checkReplication(Entry entry, List<Block> blocks) {
    int wanted = requireNonNull(entry.file()).replication();
    long few =
        blocks.stream()
            .filter(block -> block.volumes().size() < wanted && !suspects.contains(block.id()))
            .count();
    if (few > 0) {
      noteTooFew(entry, few, "fewer than %s replicas for %s of its blocks".formatted(wanted, few));
    }
  }

  /** Names the files of the suspect blocks. Most have just been deleted, on a sound system. */
  void finish() {
    FileFinder.findOwners(context, suspectFiles, this::confirm);
    datanodes
        .silent()
        .forEach(
            (node, verdict) ->
                context
                    .examiner()
                    .note(
                        Problem.UNCHECKED, null, Datanodes.nameOf(node) + " " + verdict.reason()));
  }

  private void remember(Block block, List<Copy> copies) {
    if (Datanodes.isPerfect(copies)) {
      return;
    }
    suspectFiles.add(block.fileId());
    suspects.add(block.id());
    if (copies.stream().noneMatch(copy -> copy.is(State.GOOD))) {
      unreadable.add(block.id());
    }
    if (copies.stream().allMatch(copy -> copy.is(State.ABSENT))) {
      nowhere.add(block.id());
    }
  }

  private void confirm(Entry file) {
    if (context.lineage().standingOf(file) == Lineage.Standing.DELETED) {
      return;
    }
    for (Block block : context.scanner().rows(Range.of(Block.TABLE, file.id()))) {
      if (!suspects.contains(block.id())) {
        continue;
      }
      List<Copy> copies = datanodes.survey(block, true);
      long good = copies.stream().filter(copy -> copy.listed() && copy.is(State.GOOD)).count();
      if (good == 0 || copies.stream().anyMatch(ReplicaCheck::isBad)) {
        context.examiner().confirm(rows -> examine(rows, file, block, copies));
      } else if (good < requireNonNull(file.file()).replication()) {
        noteTooFew(file, 1, describe(block, copies));
      }
    }
  }

  private void noteTooFew(Entry file, long blocks, String detail) {
    context.tally().underReplicatedBlocks += blocks;
    context.examiner().note(Problem.UNDER_REPLICATED, file.key(), detail);
  }

  /**
   * Replicas are deleted only after their row, so if that is still there, they should have been.
   */
  private static @Nullable Damage examine(Rows rows, Entry file, Block block, List<Copy> copies) {
    boolean guarded = rows.lockAgain(file) != null;
    if (!block.equals(rows.lock(block.key()))) {
      return null;
    }
    boolean anyGood = copies.stream().anyMatch(copy -> copy.is(State.GOOD));
    boolean anyCorrupt =
        copies.stream().anyMatch(copy -> copy.is(State.CORRUPT) || copy.is(State.UNREADABLE));
    Problem loss = anyCorrupt ? Problem.CORRUPT_BLOCK : Problem.MISSING_BLOCK;
    return new Damage(
            anyGood ? Problem.BAD_REPLICA : loss,
            file.key(),
            describe(block, copies),
            () -> relocate(rows, block, copies))
        .repairableIf(anyGood && guarded);
  }

  /**
   * Either replica may be fine, so a silent one stays on the list and an unreadable one on disk.
   */
  private static String relocate(Rows rows, Block block, List<Copy> copies) {
    List<Copy> kept =
        copies.stream()
            .filter(copy -> copy.is(State.GOOD) || (copy.listed() && !isBad(copy)))
            .toList();
    rows.put(Datanodes.on(kept.stream().map(Copy::volume).toList(), block));
    rows.put(new ReplicationCheck(block.fileId(), System.currentTimeMillis()));
    for (Copy copy : copies) {
      if (copy.is(State.CORRUPT)) {
        rows.put(deathOf(copy, block));
      }
    }
    kept.forEach(copy -> rows.delete(deathOf(copy, block).key()));
    return kept.stream()
        .map(copy -> Datanodes.nameOf(requireNonNull(copy.node())))
        .collect(Collectors.joining(", ", "now read from ", ""));
  }

  private static DeadReplica deathOf(Copy copy, Block block) {
    long generation = copy.verdict().staleGeneration().orElse(block.generation());
    return new DeadReplica(requireNonNull(copy.node()).uuid(), block.id(), generation);
  }

  private static boolean isBad(Copy copy) {
    return copy.listed() && !copy.is(State.GOOD) && !copy.is(State.SILENT);
  }

  private static String describe(Block block, List<Copy> copies) {
    String words =
        copies.stream()
            .filter(copy -> copy.listed() || !copy.is(State.ABSENT))
            .map(Copy::describe)
            .collect(Collectors.joining("; "));
    return "block %s, blk_%s: %s"
        .formatted(block.ordinal(), block.id(), words.isEmpty() ? "it has no location" : words);
  }
}
