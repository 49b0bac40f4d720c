package io.tidefs.internal.bench.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of each kind of result. */
public final class Tables {
  private record Row(Trial trial, Figures figures, boolean own) {
    Conditions conditions() {
      return trial.conditions();
    }

    Optional<Trial.Store> store() {
      return Optional.ofNullable(own ? trial.store() : null);
    }
  }

  private record Side(Ablation ablation, Figures figures, boolean on) {}

  private record Measure(String name, ToDoubleFunction<Subtree> millis) {}

  private Tables() {}

  public static String text(Results results) {
    return Stream.of(
            trials(results.trials(), false),
            trials(results.trials(), true),
            footprints(results.trials()),
            bursts(results.bursts()),
            platforms(results.bursts()),
            ablations(results.ablations()),
            subtrees(results.subtrees()))
        .map(Table::plain)
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  /** Those of an open loop, or those of a closed one. */
  static Table<?> trials(List<Trial> trials, boolean open) {
    List<Row> rows = new ArrayList<>();
    for (Trial trial : trials) {
      if ((trial.conditions().rate() != null) == open) {
        trial
            .systems()
            .forEach(figures -> rows.add(new Row(trial, figures, figures.equals(trial.figures()))));
      }
    }
    Table<Row> table =
        conditions(
                new Table<>(rows)
                    .text("workload", row -> row.conditions().label())
                    .text("system", row -> row.figures().system()))
            .number("ops/s", row -> Numbers.whole(row.figures().opsPerSecond()))
            .number("vs HDFS", row -> Numbers.ratio(row.own() ? row.trial().ratioToHdfs() : null))
            .number("spread", row -> spread(row.figures(), open));
    return latency(table, row -> row.figures().millis(), open)
        .number("cache hits", row -> Numbers.percent(row.figures().cacheHits()))
        .number("instances", row -> Numbers.whole(row.figures().instances()))
        .number(
            "warm-up",
            row -> row.figures().warmupSeconds() + (row.figures().steady() ? " s" : " s*"))
        .condition("runs", row -> Numbers.whole(row.figures().runs().size()))
        .noteIf(
            rows.stream().anyMatch(row -> row.figures().runs().size() > 1),
            "A row is the median run, and the spread is the range of the runs' "
                + (open ? "p99" : "rates")
                + " over that run's.")
        .noteIf(
            rows.stream().anyMatch(row -> !row.figures().steady()),
            "* The warm-up hit its cap before the rate was steady.");
  }

  /** Of the trials on a large namespace. */
  static Table<?> footprints(List<Trial> trials) {
    List<Row> rows =
        trials.stream()
            .filter(trial -> trial.store() != null)
            .map(trial -> new Row(trial, trial.figures(), true))
            .toList();
    return conditions(new Table<>(rows).text("workload", row -> row.conditions().label()))
        .number("mean ms", row -> Numbers.millis(row.figures().millis().mean()))
        .number("peak instance MB", row -> Numbers.megabytes(row.figures().peakResidentBytes()))
        .number(
            "store bytes a file",
            row -> row.store().map(store -> Numbers.whole(store.bytesPerFile())).orElse(""))
        .number(
            "replies MB",
            row -> row.store().map(store -> Numbers.megabytes(store.replyBytes())).orElse(""))
        .noteIf(true, "The files are empty. The store's bytes leave out its short-lived replies.");
  }

  static Table<?> bursts(List<Burst> bursts) {
    Table<Burst> table =
        new Table<>(bursts)
            .text("system", Burst::system)
            .condition("base rate", burst -> Numbers.whole(burst.shape().baseRate()))
            .condition("seconds", burst -> Numbers.whole(burst.shape().seconds()))
            .condition("threads", burst -> Numbers.whole(burst.shape().threads()))
            .number("completed", burst -> Numbers.whole(burst.completed()))
            .number("failed", burst -> Numbers.whole(burst.failed()))
            .number("unfinished", burst -> Numbers.whole(burst.unfinished()))
            .number("peak ops/s", burst -> Numbers.whole(burst.peakRate()));
    bursts.forEach(
        burst ->
            table.noteIf(
                burst.firstFailure() != null,
                "The first failure on " + burst.system() + ": " + burst.firstFailure()));
    return latency(table, Burst::millis, true)
        .number("cache hits", burst -> Numbers.percent(burst.cacheHits()));
  }

  static Table<?> platforms(List<Burst> bursts) {
    return new Table<>(
            bursts.stream().flatMap(burst -> Stream.ofNullable(burst.platform())).toList())
        .number("peak instances", each -> Numbers.whole(each.cost().peakInstances()))
        .number("kills", each -> Numbers.whole(each.kills()))
        .number("stragglers resent", each -> Numbers.whole(each.stragglersResent()))
        .number(
            "idle to zero",
            each -> each.secondsToZero() == null ? "not seen" : each.secondsToZero() + " s")
        .number("first call ms", each -> Numbers.whole(each.firstCallMillis()))
        .number("cost", each -> Numbers.dollars(each.cost().dollars()))
        .number("always on", each -> Numbers.dollars(each.cost().alwaysOnDollars()));
  }

  static Table<?> ablations(List<Ablation> ablations) {
    List<Side> sides =
        ablations.stream()
            .flatMap(
                each ->
                    Stream.of(new Side(each, each.on(), true), new Side(each, each.off(), false)))
            .toList();
    return new Table<>(sides)
        .text("idea", side -> side.ablation().idea())
        .text("setting", side -> side.on() ? "on" : side.ablation().turnedOffBy())
        .text("workload", side -> side.ablation().conditions().label())
        .number("threads", side -> Numbers.whole(side.ablation().conditions().threads()))
        .number("ops/s", side -> Numbers.whole(side.figures().opsPerSecond()))
        .number("mean ms", side -> Numbers.millis(side.figures().millis().mean()))
        .number("p99 ms", side -> Numbers.millis(side.figures().millis().p99()))
        .number("cache hits", side -> Numbers.percent(side.figures().cacheHits()))
        .number("instances", side -> Numbers.whole(side.figures().instances()))
        .number("worth", side -> Numbers.ratio(side.on() ? side.ablation().worth() : null))
        .noteIf(true, "The worth is the rate with the idea over that without it.")
        .noteIf(
            ablations.stream().anyMatch(each -> each.conditions().rate() != null),
            "Pre-warming is tried in a new instance's first seconds, at a fixed rate, and its worth goes by mean latency.");
  }

  static Table<?> subtrees(List<Subtree> subtrees) {
    List<Measure> measures =
        List.of(
            new Measure(
                "rename of " + Subtree.SMALL + " files, median", Subtree::smallRenameMillis),
            new Measure("rename of all, median", Subtree::largeRenameMillis),
            new Measure("rename of all, the first", Subtree::firstLargeRenameMillis),
            new Measure("content summary", Subtree::summaryMillis),
            new Measure("recursive delete", Subtree::deleteMillis),
            new Measure("others before it, p50", each -> each.othersBefore().p50()),
            new Measure("others before it, p99", each -> each.othersBefore().p99()),
            new Measure("others before it, longest", each -> each.othersBefore().max()),
            new Measure("others from it on, p50", each -> each.othersFromDelete().p50()),
            new Measure("others from it on, p99", each -> each.othersFromDelete().p99()),
            new Measure("others from it on, longest", each -> each.othersFromDelete().max()));
    Table<Measure> table =
        new Table<>(subtrees.isEmpty() ? List.<Measure>of() : measures).text("ms", Measure::name);
    for (Subtree each : subtrees) {
      table.number(
          each.system() + ", " + Numbers.whole(each.files()) + " files",
          measure -> Numbers.millis(measure.millis().applyAsDouble(each)));
    }
    return table;
  }

  private static Table<Row> conditions(Table<Row> table) {
    return table
        .condition("threads", row -> Numbers.whole(row.conditions().threads()))
        .condition("workers", row -> Numbers.whole(row.conditions().workers()))
        .condition("files", row -> Numbers.whole(row.conditions().files()))
        .condition("skew", row -> Numbers.brief(row.conditions().skew()))
        .condition(
            "deployments", row -> Numbers.whole(row.own() ? row.conditions().deployments() : null));
  }

  /** The tail of a closed loop is only that of its own queue, so it gets fewer columns. */
  private static <R> Table<R> latency(Table<R> table, Function<R, Latency> of, boolean full) {
    return table
        .number("p50 ms", row -> Numbers.millis(of.apply(row).p50()))
        .number("p90 ms", row -> Numbers.millis(full ? of.apply(row).p90() : null))
        .number("p99 ms", row -> Numbers.millis(of.apply(row).p99()))
        .number("p99.9 ms", row -> Numbers.millis(full ? of.apply(row).p999() : null))
        .number("max ms", row -> Numbers.millis(full ? of.apply(row).max() : null));
  }

  private static String spread(Figures figures, boolean open) {
    DoubleSummaryStatistics runs =
        figures.runs().stream()
            .mapToDouble(run -> open ? run.p99Millis() : run.opsPerSecond())
            .summaryStatistics();
    double median = open ? figures.millis().p99() : figures.opsPerSecond();
    return runs.getCount() < 2
        ? ""
        : Numbers.whole(100 * (runs.getMax() - runs.getMin()) / median) + "%";
  }
}
