package io.tidefs.internal.backup;

import io.tidefs.internal.store.journal.Journal;
import io.tidefs.internal.store.row.Bootstrap;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Eras;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/** The counters after a load: none is below its value in the source or in the target. */
final class Counters {
  // Room for the ids that the source went on to give out.
  private static final long ID_MARGIN = 1L << 32;
  private static final long BLOCK_IDS_PER_MILLISECOND = 1000;

  private final Map<String, Long> values = new TreeMap<>();

  Counters() {
    Bootstrap.counters().forEach(this::raise);
  }

  void raise(Counter counter) {
    values.merge(counter.name(), counter.nextValue(), Math::max);
  }

  void set(String name, long value) {
    values.put(name, value);
  }

  /** A client that has kept the id of a younger file must not find another under it. */
  void skipInodeIds() {
    change(Counter.INODE_IDS, next -> next + ID_MARGIN);
  }

  /** A call that is sent again could have taken effect in the source, whose replies are gone. */
  void forgetCalls() {
    change(Counter.REQUEST_ERA, era -> era + Eras.ERAS_KEPT);
  }

  /**
   * DataNodes may hold blocks that are younger than the source, even from an earlier load of it. So
   * new ids start beyond those, and the shim is told to spare every block with a lower one.
   */
  void fenceBlocks(long nowMillis) {
    change(
        Counter.BLOCK_IDS,
        next -> Math.max(next + ID_MARGIN, nowMillis * BLOCK_IDS_PER_MILLISECOND));
    set(Counter.SPARED_BLOCK_IDS, values.getOrDefault(Counter.BLOCK_IDS, 0L));
    set(Counter.DATANODES_AWAITED, 1);
  }

  /** Leaves safe mode, and ends the dump that recorded these very counters. */
  void switchOff() {
    change(Counter.SAFE_MODE_TURNS, turns -> turns + turns % 2);
    change(Counter.DUMP_TURNS, Journal::idleTurnFrom);
  }

  List<Counter> rows() {
    return values.entrySet().stream()
        .map(value -> new Counter(value.getKey(), value.getValue()))
        .toList();
  }

  private void change(String name, LongUnaryOperator change) {
    set(name, change.applyAsLong(values.getOrDefault(name, 0L)));
  }
}
