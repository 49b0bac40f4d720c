package io.tidefs.internal.console;

import io.tidefs.internal.store.row.Series;
import io.tidefs.internal.store.row.Series.Kind;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The last hour of the cluster's figures, in memory. */
final class History {
  static final Duration LENGTH = Duration.ofHours(1);

  /** Deployments from this one on share a band of the chart. */
  static final int LAST_BAND = 7;

  /**
   * What happened in the stretch of time that ends {@code at}. Rates are per second, and a figure
   * that no call bears on is null.
   *
   * @param instances for each band, at the stretch's busiest moment
   */
  record Point(
      long at,
      List<Integer> instances,
      double reads,
      double writes,
      double failures,
      @Nullable Double cacheHits,
      @Nullable Latency readLatency,
      @Nullable Latency writeLatency) {}

  /** In seconds. */
  record Latency(double median, double p99) {}

  private final Deque<Sample> samples = new ArrayDeque<>();

  synchronized void add(Snapshot snapshot) {
    // If the clock was set back, what now lies in the future goes.
    while (!samples.isEmpty() && samples.getLast().at >= snapshot.at()) {
      samples.removeLast();
    }
    samples.add(new Sample(snapshot));
    while (snapshot.at() - samples.getFirst().at > LENGTH.toMillis()) {
      samples.removeFirst();
    }
  }

  /** One point for each step since a time, but none for a step in which the store was away. */
  synchronized List<Point> since(long start, long stepMillis) {
    Map<Long, List<Sample>> steps =
        samples.stream()
            .filter(sample -> sample.at >= start)
            .collect(
                Collectors.groupingBy(
                    sample -> sample.at / stepMillis, TreeMap::new, Collectors.toList()));
    List<Point> points = new ArrayList<>();
    Sample before = null;
    for (List<Sample> step : steps.values()) {
      Sample from = before != null ? before : step.get(0);
      before = step.get(step.size() - 1);
      if (before.at > from.at) {
        points.add(
            pointOf(
                from,
                before,
                Collections.max(step, Comparator.comparingInt(Sample::allInstances))));
      }
    }
    return points;
  }

  private static Point pointOf(Sample from, Sample to, Sample busiest) {
    double seconds = (to.at - from.at) / 1000.0;
    long[] reads = growth(from.reads, to.reads);
    long[] writes = growth(from.writes, to.writes);
    long allReads = LongStream.of(reads).sum();
    return new Point(
        to.at,
        IntStream.of(busiest.instances).boxed().toList(),
        allReads / seconds,
        LongStream.of(writes).sum() / seconds,
        growth(from.failures, to.failures) / seconds,
        allReads == 0 ? null : (double) growth(from.cacheHits, to.cacheHits) / allReads,
        latencyOf(reads),
        latencyOf(writes));
  }

  /** Counts fall only when the store is replaced. */
  private static long growth(long from, long to) {
    return Math.max(0, to - from);
  }

  private static long[] growth(long[] from, long[] to) {
    return IntStream.range(0, to.length).mapToLong(i -> growth(from[i], to[i])).toArray();
  }

  private static @Nullable Latency latencyOf(long[] histogram) {
    long calls = LongStream.of(histogram).sum();
    return calls == 0
        ? null
        : new Latency(timeOf(histogram, calls * 0.5), timeOf(histogram, calls * 0.99));
  }

  /** The time of the call at that rank, taking a bucket's calls to be evenly spread. */
  private static double timeOf(long[] histogram, double rank) {
    double least = 0;
    long faster = 0;
    for (int index = 0; index < histogram.length - 1; index++) {
      double most = Series.Bucket.mostSeconds(index);
      if (faster + histogram[index] >= rank) {
        return least + (most - least) * (rank - faster) / histogram[index];
      }
      faster += histogram[index];
      least = most;
    }
    return least;
  }

  /** A snapshot's sums over all deployments, in a few hundred bytes. */
  private static final class Sample {
    private final long at;
    private final int[] instances;
    private final long[] reads = new long[Series.Bucket.COUNT];
    private final long[] writes = new long[Series.Bucket.COUNT];
    private long cacheHits;
    private long failures;

    Sample(Snapshot snapshot) {
      at = snapshot.at();
      int[] bands = new int[LAST_BAND + 1];
      int used = 0;
      for (Snapshot.Deployment deployment : snapshot.deployments()) {
        int band = Math.min(deployment.number(), LAST_BAND);
        bands[band] += deployment.instances();
        if (deployment.instances() > 0 || deployment.number() < snapshot.configured()) {
          used = band + 1;
        }
        deployment.counts().values().forEach(this::count);
      }
      instances = Arrays.copyOf(bands, used);
    }

    private void count(Series series, long value) {
      if (series instanceof Series.Bucket bucket) {
        long[] histogram = bucket.kind() == Kind.WRITE ? writes : reads;
        histogram[bucket.index()] += value;
        cacheHits += bucket.kind() == Kind.CACHED_READ ? value : 0;
      } else if (series instanceof Series.Calls calls && calls.outcome() == Series.Outcome.FAILED) {
        failures += value;
      }
    }

    int allInstances() {
      return IntStream.of(instances).sum();
    }
  }
}
