package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.message.BlockCounts;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The blocks that were in trouble when they were last looked at. For one thread. */
final class Backlog {
  private final Map<Condition, BlockIds> blocks = new EnumMap<>(Condition.class);
  private final Map<Condition, Long> cursors = new EnumMap<>(Condition.class);

  BlockIds with(Condition condition) {
    return blocks.computeIfAbsent(condition, absent -> new BlockIds());
  }

  void update(Map<Long, Set<Condition>> found) {
    BlockIds ids = BlockIds.of(found.keySet());
    blocks.values().forEach(set -> set.removeAll(ids));
    found.forEach((id, conditions) -> conditions.forEach(condition -> with(condition).add(id)));
  }

  /** The next page, round and round, so that blocks which cannot be helped hold no others up. */
  List<Long> next(Condition condition, int limit) {
    List<Long> page = with(condition).page(cursors.getOrDefault(condition, Long.MIN_VALUE), limit);
    if (page.isEmpty()) {
      page = with(condition).page(Long.MIN_VALUE, limit);
    }
    cursors.put(condition, page.size() < limit ? Long.MIN_VALUE : page.get(limit - 1) + 1);
    return page;
  }

  BlockCounts counts(long pendingDeletion) {
    return new BlockCounts(
        EnumSet.range(Condition.LAST_COPY, Condition.MISSING).stream()
            .mapToLong(each -> with(each).size())
            .sum(),
        with(Condition.LAST_COPY).size(),
        with(Condition.ON_ONE_RACK).size(),
        with(Condition.HAS_CORRUPT_REPLICA).size(),
        with(Condition.MISSING).size(),
        with(Condition.MISSING_UNREPLICATED).size(),
        pendingDeletion);
  }
}
