package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.wire.Codec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A number for each series. Those at zero are left out. */
public record Counts(Map<Series, Long> values) {
  public static final Counts NONE = new Counts(Map.of());

  private record Count(Series series, long value) {}

  private record Stored(List<Count> counts) {}

  private static final Codec<Stored> CODEC = new Codec<>(Stored.class);

  public Counts {
    values = new HashMap<>(values);
    values.values().removeIf(value -> value == 0);
    values = Map.copyOf(values);
  }

  public boolean isEmpty() {
    return values.isEmpty();
  }

  public long of(Series series) {
    return values.getOrDefault(series, 0L);
  }

  /** The calls in each of the {@link Series.Bucket}s. */
  public long[] histogram(Series.Kind kind) {
    return IntStream.range(0, Series.Bucket.COUNT)
        .mapToLong(index -> of(new Series.Bucket(kind, index)))
        .toArray();
  }

  public long calls(Series.Kind kind) {
    return LongStream.of(histogram(kind)).sum();
  }

  public Counts plus(Counts other) {
    return adding(other, 1);
  }

  public Counts minus(Counts other) {
    return adding(other, -1);
  }

  private Counts adding(Counts other, int sign) {
    Map<Series, Long> sums = new HashMap<>(values);
    other.values.forEach((series, value) -> sums.merge(series, sign * value, Long::sum));
    return new Counts(sums);
  }

  static Counts read(byte[] stored) {
    return new Counts(
        CODEC.decode(stored).counts.stream()
            .collect(Collectors.toMap(Count::series, Count::value)));
  }

  byte[] stored() {
    return CODEC.encode(
        new Stored(
            values.entrySet().stream()
                .map(entry -> new Count(entry.getKey(), entry.getValue()))
                .toList()));
  }
}
