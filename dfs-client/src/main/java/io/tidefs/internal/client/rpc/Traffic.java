package io.tidefs.internal.client.rpc;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** Counts what clients do. Safe for many threads. */
public final class Traffic {
  /** What is counted. */
  public enum Count {
    CALLS,
    READS,
    CACHED_READS,
    INVOCATIONS,
    INVOCATION_MILLIS,
    STRAGGLERS_RESENT
  }

  private final List<LongAdder> counts =
      Stream.generate(LongAdder::new).limit(Count.values().length).toList();

  public long get(Count count) {
    return adderOf(count).sum();
  }

  public void reset() {
    counts.forEach(LongAdder::reset);
  }

  void add(Count count, long amount) {
    adderOf(count).add(amount);
  }

  void invoked(long nanos) {
    add(Count.INVOCATIONS, 1);
    add(Count.INVOCATION_MILLIS, TimeUnit.NANOSECONDS.toMillis(nanos));
  }

  @SuppressWarnings("EnumOrdinal") // The list is made from the same enum.
  private LongAdder adderOf(Count count) {
    return counts.get(count.ordinal());
  }
}
