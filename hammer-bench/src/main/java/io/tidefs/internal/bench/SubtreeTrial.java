package io.tidefs.internal.bench;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What a large directory costs its owner, who is no superuser, and what it costs everyone else. */
record SubtreeTrial(int files, int seconds) implements Experiment<SubtreeTrial.Times> {
  private static final String OWNER = "tidefs-bench";
  private static final int SMALL = 100;
  private static final int WARMUP_RENAMES = 2000;
  private static final int TIMED_RENAMES = 51;

  /** All in milliseconds. The first rename finds whatever the system has cached of the files. */
  record Times(
      double smallRename,
      double largeRename,
      double firstLargeRename,
      double summary,
      double delete,
      Bystanders.Latency othersBefore,
      Bystanders.Latency othersFromDelete) {}

  @Override
  public Class<Times> resultType() {
    return Times.class;
  }

  @Override
  public Times run(Site site) throws IOException, InterruptedException {
    new CheckedCalls(site.fs()).openToAll(site.directory());
    try (FileSystem fs = site.target().connectAs(OWNER)) {
      CheckedCalls calls = new CheckedCalls(fs);
      Shuttle small = new Shuttle(calls, new Path(site.directory(), "small"));
      Shuttle large = new Shuttle(calls, new Path(site.directory(), "large"));
      Plantation.plant(calls, small.place, SMALL, line -> {});
      Plantation.plant(calls, large.place, files, site.progress());

      site.progress().accept("renaming");
      IntStream.range(0, WARMUP_RENAMES).forEach(i -> small.move());
      double[] ofSmall = new double[TIMED_RENAMES];
      double[] ofLarge = new double[TIMED_RENAMES];
      for (int i = 0; i < TIMED_RENAMES; i++) {
        ofSmall[i] = millisOf(small::move);
        ofLarge[i] = millisOf(large::move);
      }
      double summary = millisOf(() -> calls.summarize(large.place, files));

      site.progress().accept("watching other clients, before the delete and from it on");
      Bystanders others = new Bystanders(new CheckedCalls(site.fs()), site.directory());
      Duration watch = Duration.ofSeconds(seconds);
      others.watch(watch, () -> {});
      Bystanders.Latency before = others.watch(watch, () -> {});
      double[] delete = new double[1];
      Bystanders.Latency during =
          others.watch(watch, () -> delete[0] = millisOf(() -> calls.deleteTree(large.place)));
      calls.statAbsent(large.place);
      return new Times(
          median(ofSmall), median(ofLarge), ofLarge[0], summary, delete[0], before, during);
    }
  }

  @Override
  public Publication publish(String system, Times times, @Nullable Times ofHdfs) {
    Map<String, Times> systems = new LinkedHashMap<>(Map.of(system, times));
    if (ofHdfs != null) {
      systems.put(StockHdfs.NAME, ofHdfs);
    }
    Map<String, ToDoubleFunction<Times>> measures = new LinkedHashMap<>();
    measures.put("rename of " + SMALL + " files, median", Times::smallRename);
    measures.put("rename of " + files + " files, median", Times::largeRename);
    measures.put("  the first of those", Times::firstLargeRename);
    measures.put("content summary", Times::summary);
    measures.put("recursive delete", Times::delete);
    measures.put("others before it, p50", each -> each.othersBefore.p50());
    measures.put("  p99", each -> each.othersBefore.p99());
    measures.put("  longest", each -> each.othersBefore.max());
    measures.put("others from it on, p50", each -> each.othersFromDelete.p50());
    measures.put("  p99 ", each -> each.othersFromDelete.p99());
    measures.put("  longest ", each -> each.othersFromDelete.max());

    List<List<String>> lines = new ArrayList<>();
    lines.add(Stream.concat(Stream.of("ms"), systems.keySet().stream()).toList());
    measures.forEach(
        (name, measure) ->
            lines.add(
                Stream.concat(
                        Stream.of(name),
                        systems.values().stream()
                            .map(
                                each ->
                                    String.format(
                                        Locale.ROOT, "%,.2f", measure.applyAsDouble(each))))
                    .toList()));
    return new Publication(
        Columns.align(lines, 1),
        new GsonBuilder()
                .setPrettyPrinting()
                .create()
                .toJson(Map.of("files", files, "seconds", seconds, "millis", systems))
            + "\n");
  }

  private static double millisOf(Runnable call) {
    long start = System.nanoTime();
    call.run();
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  /** A directory that goes back and forth between two names. */
  private static final class Shuttle {
    private final CheckedCalls calls;
    private Path place;
    private Path other;

    Shuttle(CheckedCalls calls, Path place) {
      this.calls = calls;
      this.place = place;
      this.other = place.suffix("-moved");
    }

    void move() {
      calls.rename(place, other);
      Path left = place;
      place = other;
      other = left;
    }
  }
}
