package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Directories that are their own ancestors. It keeps two numbers for each directory. */
final class CycleCheck {
  private final Context context;
  private long[] ids = new long[1024];
  private long[] parents = new long[ids.length];
  private int size;

  CycleCheck(Context context) {
    this.context = context;
  }

  /** Takes the rows in the order of their ids. */
  void add(Contents directory) {
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, size + size / 2);
      parents = Arrays.copyOf(parents, ids.length);
    }
    ids[size] = directory.id();
    parents[size++] = directory.parentId();
  }

  /** Walks up from each directory until it meets an earlier walk, or itself. */
  void finish() {
    IdSet visited = new IdSet();
    for (int index = 0; index < size; index++) {
      walkUp(ids[index], visited);
    }
    context.lineage().corrections().keySet().forEach(id -> walkUp(id, visited));
  }

  private void walkUp(long start, IdSet visited) {
    List<Long> trail = new ArrayList<>();
    long id = start;
    for (; id != Entry.ROOT.parentId() && !visited.contains(id); id = parentOf(id)) {
      visited.add(id);
      trail.add(id);
    }
    if (trail.contains(id)) {
      confirm(trail.subList(trail.indexOf(id), trail.size()));
    }
  }

  private long parentOf(long id) {
    Entry.Id corrected = context.lineage().corrections().get(id);
    if (corrected != null) {
      return corrected.parentId();
    }
    int index = Arrays.binarySearch(ids, 0, size, id);
    return index < 0 ? Entry.ROOT.parentId() : parents[index];
  }

  private void confirm(List<Long> ring) {
    List<Entry.Id> keys =
        ring.stream()
            .flatMap(id -> Stream.ofNullable(context.lineage().entryOf(id)))
            .sorted(Key.ORDER)
            .toList();
    context.examiner().confirm(rows -> examine(rows, ring, keys));
  }

  /** Rows from different moments can form a ring that never was. Entries locked together cannot. */
  private @Nullable Damage examine(Rows rows, List<Long> ring, List<Entry.Id> keys) {
    rows.lockAll(ring.stream().sorted().map(Contents.Id::new).toList());
    List<Entry> entries = rows.lockAll(keys);
    Set<Long> members = Set.copyOf(ring);
    if (!members.equals(entries.stream().map(Entry::id).collect(Collectors.toSet()))
        || !members.equals(entries.stream().map(Entry::parentId).collect(Collectors.toSet()))) {
      return null;
    }
    Entry top = Collections.min(entries, Comparator.comparingLong(Entry::id));
    return new Damage(
            Problem.CYCLE,
            top.key(),
            "directory " + top.id() + " is its own ancestor",
            () -> context.lostAndFound().move(rows, top))
        .repairableIf(top.id() != Entry.ROOT_ID);
  }
}
