package io.tidefs.internal.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Results as one web page that needs no other file and no script. */
public final class Page {
  private static final List<String> PERCENTILES = List.of("p50", "p90", "p99", "p99.9", "max");

  private Page() {}

  public static String of(Results results) throws IOException {
    List<Trial> trials = results.trials();
    String body =
        Markup.element("h1", "TideFS benchmark")
            + Markup.element(
                "p.lead",
                "Metadata operations through Hadoop's FileSystem API, with every answer checked. The load ran on: "
                    + String.join("; ", results.machines())
                    + ".")
            + Markup.wrap("div.tiles", headlines(results))
            + section(
                "Top rate",
                "A closed loop: each thread calls again as soon as it has its answer.",
                ratios(trials) + Tables.trials(trials, false).html())
            + section(
                "Latency at a fixed rate",
                "An open loop: latency counts from the moment at which an operation should have started.",
                percentiles(trials) + Tables.trials(trials, true).html())
            + results.burstsByShape().stream().map(Page::burst).collect(Collectors.joining())
            + section(
                "Sweeps",
                "The top rate, as one condition changes.",
                Stream.of(Sweep.values())
                        .map(sweep -> sweep.charts(trials))
                        .collect(Collectors.joining())
                    + Tables.footprints(trials).html())
            + section(
                "What each idea is worth",
                "Each is turned off by an ordinary setting, in a trial where it can matter.",
                worths(results.ablations()) + Tables.ablations(results.ablations()).html())
            + section(
                "A large directory",
                "Moving, summing up and deleting it, and what other clients notice of the delete.",
                Tables.subtrees(results.subtrees()).html());
    return """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>TideFS benchmark</title>
        """
        + Markup.wrap("style", style())
        + Markup.wrap("main", body)
        + "</html>\n";
  }

  private static String style() throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream("page.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static String section(String title, String lead, String content) {
    return content.isEmpty()
        ? ""
        : Markup.wrap(
            "section", Markup.element("h2", title) + Markup.element("p.lead", lead) + content);
  }

  private static String headlines(Results results) {
    StringBuilder tiles = new StringBuilder();
    results.trials().stream()
        .filter(trial -> trial.ratioToHdfs() != null)
        .limit(2)
        .forEach(
            trial ->
                tiles.append(
                    tile(
                        Numbers.ratio(trial.ratioToHdfs()),
                        "the rate of HDFS on " + trial.conditions().workload())));
    for (Burst burst : results.bursts().stream().limit(1).toList()) {
      tiles.append(
          tile(
              Numbers.whole(burst.failed()),
              "of "
                  + Numbers.whole(burst.completed() + burst.failed())
                  + " calls failed in the bursts"));
      Burst.Platform platform = burst.platform();
      if (platform != null && platform.firstCallMillis() != null) {
        tiles.append(
            tile(
                Numbers.whole(platform.firstCallMillis()) + " ms",
                "for the first call, from zero instances"));
      }
    }
    return tiles.toString();
  }

  private static String tile(String figure, String meaning) {
    return Markup.wrap("div", Markup.element("strong", figure) + Markup.element("span", meaning));
  }

  private static String ratios(List<Trial> trials) {
    List<Trial> compared = trials.stream().filter(trial -> trial.ratioToHdfs() != null).toList();
    Bars bars =
        Bars.ofRatios("Operations a second, as a multiple of stock HDFS in the same run", "HDFS");
    for (Trial trial : compared) {
      bars.addRatio(
          Sweep.nameAmong(trial.conditions(), compared, EnumSet.allOf(Sweep.class)),
          requireNonNull(trial.ratioToHdfs()),
          " (" + Numbers.whole(trial.figures().opsPerSecond()) + "/s)");
    }
    return bars.svg();
  }

  private static String percentiles(List<Trial> trials) {
    return trials.stream()
        .filter(trial -> trial.conditions().rate() != null)
        .map(Page::percentiles)
        .collect(Collectors.joining());
  }

  private static String percentiles(Trial trial) {
    Svg svg = new Svg();
    List<Figures> systems = trial.systems();
    Axis across =
        new Axis(
            -0.25,
            PERCENTILES.size() - 0.75,
            false,
            IntStream.range(0, PERCENTILES.size()).mapToObj(i -> (double) i).toList());
    Panel panel =
        new Panel(
            svg,
            0,
            160,
            across,
            Axis.logarithmic(
                systems.stream().flatMap(each -> ladder(each.millis()).stream()).toList()));
    for (int system = systems.size() - 1; system >= 0; system--) {
      Figures figures = systems.get(system);
      List<Double> values = ladder(figures.millis());
      List<Svg.Point> points =
          IntStream.range(0, values.size()).mapToObj(i -> panel.at(i, values.get(i))).toList();
      String colour = system == 0 ? Svg.OWN : Svg.PEER;
      panel.line(figures.system(), colour, points);
      panel.dots(figures.system(), colour, points);
    }
    String title = trial.conditions().label() + ": latency, ms";
    return svg.finish(Panel.WIDTH, panel.finish(title, tick -> PERCENTILES.get((int) tick)), title);
  }

  private static List<Double> ladder(Latency millis) {
    return List.of(millis.p50(), millis.p90(), millis.p99(), millis.p999(), millis.max());
  }

  private static String burst(List<Burst> runs) {
    Burst own = runs.get(0);
    String bursts =
        section(
            "Bursts",
            "The Spotify mix at a rate that is drawn again and again from a Pareto distribution. What is not done in time rolls over.",
            BurstPlot.ofRateAndInstances(runs)
                + BurstPlot.ofLatencyAndHits(runs)
                + Tables.bursts(runs).html()
                + Tables.platforms(runs).html());
    Burst.Platform platform = own.platform();
    if (platform == null) {
      return bursts;
    }
    Cost cost = platform.cost();
    return bursts
        + section(
            "Cost",
            cost.assumption(),
            new Bars("The bill for the bursty run")
                .add(own.system(), cost.dollars(), Numbers.dollars(cost.dollars()), Svg.OWN)
                .add(
                    "always on, sized for the peak",
                    cost.alwaysOnDollars(),
                    Numbers.dollars(cost.alwaysOnDollars()),
                    Svg.PEER)
                .svg());
  }

  private static String worths(List<Ablation> ablations) {
    Bars bars =
        Bars.ofRatios("Speed with the idea, as a multiple of that without it", "turned off");
    ablations.forEach(
        each -> bars.addRatio(each.idea(), each.worth(), " (" + each.conditions().label() + ")"));
    return bars.svg();
  }
}
