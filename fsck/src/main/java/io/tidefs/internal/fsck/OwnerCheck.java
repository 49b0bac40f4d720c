package io.tidefs.internal.fsck;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Block rows against their owner rows, without which the shim has the replicas deleted. */
final class OwnerCheck {
  private final Context context;
  private final Datanodes datanodes;
  private final Disks disks;
  private final IdSet ownerless = new IdSet();

  OwnerCheck(Context context, Datanodes datanodes, Disks disks) {
    this.context = context;
    this.datanodes = datanodes;
    this.disks = disks;
  }

  static BlockOwner ownerOf(Block block) {
    return new BlockOwner(block.id(), block.fileId(), block.ordinal());
  }

  void checkMissing() {
    IdSet files = new IdSet();
    for (List<Block> page : context.scanner().pages(Range.of(Block.TABLE))) {
      withoutOwner(page).forEach(block -> files.add(block.fileId()));
    }
    FileFinder.findOwners(context, files, entry -> confirmMissing(entry.id(), entry.key()))
        .forEach(file -> confirmMissing(file, null));
  }

  /** Whether a file has this block, though no owner row says so. */
  boolean lacksOwner(long blockId) {
    return ownerless.contains(blockId);
  }

  /** An owner row with no block row may be the last trace of a block, which it can bring back. */
  void checkStrays(LongConsumer everyBlock) {
    Map<Long, List<BlockOwner>> byFile = new HashMap<>();
    IdSet files = new IdSet();
    IdSet blockIds = new IdSet();
    for (List<BlockOwner> page : context.scanner().pages(Range.of(BlockOwner.TABLE))) {
      Map<Key<?>, Block> blocks = context.scanner().peekAll(page.stream().map(OwnerCheck::slotOf));
      for (BlockOwner owner : page) {
        everyBlock.accept(owner.blockId());
        if (!owns(owner, blocks.get(slotOf(owner))) && stands(owner)) {
          byFile.computeIfAbsent(owner.fileId(), file -> new ArrayList<>()).add(owner);
          files.add(owner.fileId());
          blockIds.add(owner.blockId());
        }
      }
    }
    Map<Long, List<Disks.Replica>> onDisk = disks.find(blockIds);
    BiConsumer<Long, @Nullable Entry> confirm =
        (file, entry) ->
            requireNonNull(byFile.get(file))
                .forEach(o -> confirmStray(o, entry, onDisk.getOrDefault(o.blockId(), List.of())));
    FileFinder.find(
            context,
            files,
            file -> requireNonNull(byFile.get(file)).stream().anyMatch(this::stands),
            entry -> confirm.accept(entry.id(), entry))
        .forEach(file -> confirm.accept(file, null));
  }

  private boolean stands(BlockOwner owner) {
    return owner.equals(context.scanner().peek(owner.key()));
  }

  private List<Block> withoutOwner(List<Block> blocks) {
    Map<Key<?>, BlockOwner> owners =
        context.scanner().peekAll(blocks.stream().map(block -> ownerOf(block).key()));
    return blocks.stream()
        .filter(block -> !ownerOf(block).equals(owners.get(ownerOf(block).key())))
        .toList();
  }

  private void confirmMissing(long file, Entry.@Nullable Id at) {
    for (List<Block> page : context.scanner().pages(Range.of(Block.TABLE, file))) {
      for (Block block : withoutOwner(page)) {
        if (context.examiner().confirm(rows -> examineBlock(rows, block, at))) {
          ownerless.add(block.id());
        }
      }
    }
  }

  private @Nullable Damage examineBlock(Rows rows, Block seen, Entry.@Nullable Id at) {
    BlockOwner right = ownerOf(seen);
    if (!owns(right, rows.lock(seen.key()))) {
      return null;
    }
    BlockOwner owner = rows.lock(right.key());
    if (right.equals(owner)) {
      return null;
    }
    String block = "blk_%s of file %s".formatted(seen.id(), seen.fileId());
    if (owner != null && owns(owner, rows.lock(slotOf(owner)))) {
      return new Damage(
          Problem.SHARED_BLOCK, at, block + " is also a block of file " + owner.fileId(), null);
    }
    return new Damage(
        Problem.MISSING_BLOCK_OWNER,
        at,
        block + " has no owner row that leads to it",
        () -> {
          rows.put(right);
          // The shim may have taken the replicas for garbage already.
          datanodes
              .holdersOf(seen)
              .forEach(uuid -> rows.delete(new DeadReplica.Id(uuid, seen.id())));
          return "written anew";
        });
  }

  private void confirmStray(BlockOwner owner, @Nullable Entry file, List<Disks.Replica> replicas) {
    Block salvaged = datanodes.salvage(replicas.stream().filter(Disks.Replica::finalized).toList());
    boolean nowhere = replicas.isEmpty() && datanodes.noneHolds(owner.blockId());
    context.examiner().confirm(rows -> examineOwner(rows, owner, file, salvaged, nowhere));
  }

  private @Nullable Damage examineOwner(
      Rows rows,
      BlockOwner owner,
      @Nullable Entry file,
      @Nullable Block salvaged,
      boolean nowhere) {
    if (!owner.equals(rows.lock(owner.key()))) {
      return null;
    }
    // A file's entry stands guard over its blocks in every cache.
    boolean guarded = file == null || rows.lockAgain(file) != null;
    Block occupant = rows.lock(slotOf(owner));
    if (owns(owner, occupant)) {
      return null;
    }
    return new Damage(
            Problem.STRAY_BLOCK_OWNER,
            file == null ? null : file.key(),
            "an owner row makes blk_%s block %s of file %s, which has no such block row"
                .formatted(owner.blockId(), owner.ordinal(), owner.fileId()),
            () -> {
              if (salvaged == null) {
                rows.delete(owner.key());
                return "row removed";
              }
              rows.insert(Datanodes.placed(salvaged, owner.fileId(), owner.ordinal()));
              return "block row restored from its replicas";
            })
        .repairableIf(salvaged == null ? nowhere : guarded && occupant == null);
  }

  private static boolean owns(BlockOwner owner, @Nullable Block block) {
    return block != null && block.id() == owner.blockId();
  }

  private static Block.Id slotOf(BlockOwner owner) {
    return new Block.Id(owner.fileId(), owner.ordinal());
  }
}
