package io.tidefs.internal.fsck;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each file's entry against its block rows, and block rows that belong to no file. */
final class FileCheck {
  // More than a file may have. It bounds what a damaged count makes us read.
  private static final int MOST_BLOCKS = 1 << 14;
  private static final int BLOCKS_PER_READ = 4096;

  private final Context context;
  private final ReplicaCheck replicas;
  private final IdSet awaitingEntry = new IdSet();
  private final IdSet withGaps = new IdSet();
  private Block.Id expected = new Block.Id(0, 0);

  FileCheck(Context context, ReplicaCheck replicas) {
    this.context = context;
    this.replicas = replicas;
  }

  /** Takes every block in key order, before any entry. */
  void visitBlocks(List<Block> page) {
    for (Block block : page) {
      awaitingEntry.add(block.fileId());
      if (block.ordinal() != 0 && !block.key().equals(expected)) {
        withGaps.add(block.fileId());
      }
      expected = new Block.Id(block.fileId(), block.ordinal() + 1);
    }
  }

  void visit(List<Entry> page) {
    List<Entry> batch = new ArrayList<>();
    int blocks = 0;
    for (Entry entry : page) {
      FileAttributes file = entry.file();
      if (file == null) {
        continue;
      }
      context.tally().files++;
      if (awaitingEntry.remove(entry.id()) || file.blockCount() != 0 || file.length() != 0) {
        batch.add(entry);
        blocks += keysOf(entry).size();
      }
      if (blocks >= BLOCKS_PER_READ) {
        compare(batch);
        batch.clear();
        blocks = 0;
      }
    }
    compare(batch);
  }

  /** To follow the visit of every entry. */
  void checkStrays() {
    FileFinder.findOwners(context, awaitingEntry, entry -> compare(List.of(entry)))
        .forEach(file -> context.examiner().confirm(rows -> examineStrays(rows, file)));
  }

  private void compare(List<Entry> files) {
    Map<Key<?>, Block> found =
        context.scanner().peekAll(files.stream().flatMap(file -> keysOf(file).stream()));
    for (Entry entry : files) {
      FileAttributes file = requireNonNull(entry.file());
      List<Block> blocks =
          keysOf(entry).stream().filter(found::containsKey).map(found::get).toList();
      if (withGaps.contains(entry.id()) || !agree(file, blocks)) {
        context.examiner().confirm(rows -> examine(rows, entry));
      }
      replicas.checkReplication(entry, blocks);
    }
  }

  private @Nullable Damage examine(Rows rows, Entry seen) {
    Entry entry = rows.lockAgain(seen);
    FileAttributes file = entry == null ? null : entry.file();
    if (entry == null || file == null) {
      return null;
    }
    List<Block> blocks = rows.lockBlocks(entry.id(), keysOf(entry));
    if (agree(file, blocks)) {
      return null;
    }
    List<Block> empty =
        blocks.stream()
            .filter(block -> block.ordinal() >= file.blockCount() && replicas.isNowhere(block))
            .toList();
    List<Block> kept = blocks.stream().filter(block -> !empty.contains(block)).toList();
    FileAttributes mended = file.withBlocks(kept.size(), lengthOf(kept));
    // Shortening the file would hide a loss, and a length is only as good as its replicas.
    boolean hidesLoss = kept.size() < file.blockCount() && mended.length() < file.length();
    boolean trusted =
        mended.length() == file.length() || kept.stream().allMatch(replicas::isReadable);
    return new Damage(
            Problem.FILE_MISMATCH,
            entry.key(),
            "the file records %s blocks and %s bytes, but its block rows are %s with %s bytes%s"
                .formatted(
                    file.blockCount(),
                    file.length(),
                    blocks.size(),
                    lengthOf(blocks),
                    inSequence(file, blocks) ? "" : ", with a gap or an unfinished block"),
            () -> {
              remove(rows, empty);
              rows.put(entry.with(mended));
              return "now %s blocks and %s bytes".formatted(mended.blockCount(), mended.length());
            })
        .repairableIf(agree(mended, kept) && trusted && !hidesLoss);
  }

  /** A delete leaves an orphan row in the entry's place, and that row outlasts the last block. */
  private @Nullable Damage examineStrays(Rows rows, long file) {
    List<Block> blocks = rows.isDeleted(file) ? List.of() : rows.lockBlocks(file, List.of());
    if (blocks.isEmpty() || rows.isDeleted(file)) {
      return null;
    }
    if (blocks.stream().allMatch(replicas::isNowhere)) {
      return new Damage(
          Problem.STRAY_BLOCKS,
          null,
          "file %s has %s block rows, but no entry and no replica".formatted(file, blocks.size()),
          () -> {
            remove(rows, blocks);
            return "rows removed";
          });
    }
    return new Damage(
        Problem.UNREACHABLE,
        null,
        "file %s has %s bytes in blocks, but no entry".formatted(file, lengthOf(blocks)),
        () -> context.lostAndFound().adoptFile(rows, blocks, "inode-" + file));
  }

  private static void remove(Rows rows, List<Block> blocks) {
    for (Block block : blocks) {
      BlockOwner owner = OwnerCheck.ownerOf(block);
      if (owner.equals(rows.lock(owner.key()))) {
        rows.delete(owner.key());
      }
      rows.delete(block.key());
    }
  }

  private static boolean agree(FileAttributes file, List<Block> blocks) {
    return blocks.size() == file.blockCount()
        && lengthOf(blocks) == file.length()
        && inSequence(file, blocks);
  }

  private static boolean inSequence(FileAttributes file, List<Block> blocks) {
    return IntStream.range(0, blocks.size())
        .allMatch(
            index ->
                blocks.get(index).ordinal() == index
                    && (blocks.get(index).sealed()
                        || (file.isOpen() && index == blocks.size() - 1)));
  }

  private static long lengthOf(List<Block> blocks) {
    return blocks.stream().mapToLong(Block::length).sum();
  }

  /** The keys of the blocks that the file should have, and of the next, which it should not. */
  private static List<Block.Id> keysOf(Entry entry) {
    int count = Math.min(Math.max(requireNonNull(entry.file()).blockCount(), 0), MOST_BLOCKS);
    return IntStream.rangeClosed(0, count).mapToObj(i -> new Block.Id(entry.id(), i)).toList();
  }
}
