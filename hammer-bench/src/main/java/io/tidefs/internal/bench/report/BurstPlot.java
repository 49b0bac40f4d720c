package io.tidefs.internal.bench.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** A bursty run over time. The first run of a list is the subject, and a second is its peer. */
public final class BurstPlot {
  private final Svg svg = new Svg();
  private final List<Burst> runs;
  private final Burst own;
  private final Axis time;
  private int bottom;

  private BurstPlot(List<Burst> runs) {
    this.runs = runs;
    own = runs.get(0);
    time = Axis.upTo(seconds().mapToInt(Burst.Second::second).max().orElse(1), 12);
  }

  public static String ofRateAndInstances(List<Burst> runs) {
    BurstPlot plot = new BurstPlot(runs);
    plot.drawRates();
    plot.drawInstances();
    return plot.svg.finish(
        Panel.WIDTH, plot.bottom, "Offered and achieved rate, and instances, over time");
  }

  static String ofLatencyAndHits(List<Burst> runs) {
    BurstPlot plot = new BurstPlot(runs);
    plot.drawLatency();
    plot.drawHits();
    return plot.svg.finish(Panel.WIDTH, plot.bottom, "Latency and cache hits over time");
  }

  private void drawRates() {
    double most =
        seconds().mapToDouble(each -> Math.max(each.offered(), each.achieved())).max().orElse(0);
    Panel panel = new Panel(svg, bottom, 240, time, Axis.linear(most, 6));
    panel.area("offered", Svg.MUTED, stairs(panel, Burst.Second::offered));
    for (int i = runs.size() - 1; i >= 0; i--) {
      panel.line(
          runs.get(i).system(),
          colour(i),
          curve(panel, runs.get(i), each -> Optional.of(each.achieved())));
    }
    finish(panel, "Operations a second");
  }

  private void drawInstances() {
    Burst.Platform platform = own.platform();
    if (platform == null) {
      return;
    }
    Panel panel = new Panel(svg, bottom, 90, time, Axis.linear(platform.cost().peakInstances(), 4));
    ToIntFunction<Burst.Second> instances = each -> requireNonNullElse(each.instances(), 0);
    panel.area("running", Svg.ACCENT, stairs(panel, instances));
    panel.dots(
        "one killed",
        Svg.ALARM,
        own.timeline().stream()
            .filter(Burst.Second::killed)
            .map(each -> panel.at(each.second(), instances.applyAsInt(each)))
            .toList());
    finish(panel, "NameNode instances");
  }

  private void drawLatency() {
    List<Double> values =
        seconds()
            .flatMap(each -> Stream.ofNullable(each.millis()))
            .flatMap(millis -> Stream.of(millis.p50(), millis.p99()))
            .toList();
    Panel panel = new Panel(svg, bottom, 170, time, Axis.logarithmic(values));
    for (int i = runs.size() - 1; i >= 0; i--) {
      Burst run = runs.get(i);
      // The same colour, half transparent.
      panel.line(
          run.system() + " p50",
          colour(i) + "66",
          curve(panel, run, each -> Optional.ofNullable(each.millis()).map(Latency::p50)));
      panel.line(
          run.system() + " p99",
          colour(i),
          curve(panel, run, each -> Optional.ofNullable(each.millis()).map(Latency::p99)));
    }
    finish(panel, "Latency from the intended start, ms");
  }

  private void drawHits() {
    if (own.cacheHits() != null) {
      Panel panel = new Panel(svg, bottom, 70, time, Axis.linear(100, 2));
      panel.line(
          own.system(),
          Svg.OWN,
          curve(
              panel, own, each -> Optional.ofNullable(each.cacheHits()).map(share -> 100 * share)));
      finish(panel, "Reads answered from the cache, %");
    }
  }

  private void finish(Panel panel, String title) {
    bottom = panel.finish(title, second -> Numbers.whole(second) + " s");
  }

  private Stream<Burst.Second> seconds() {
    return runs.stream().flatMap(run -> run.timeline().stream());
  }

  private static String colour(int run) {
    return run == 0 ? Svg.OWN : Svg.PEER;
  }

  private static List<Svg.Point> curve(
      Panel panel, Burst run, Function<Burst.Second, Optional<Double>> value) {
    return run.timeline().stream()
        .flatMap(each -> value.apply(each).map(y -> panel.at(each.second() - 0.5, y)).stream())
        .toList();
  }

  /** The outline of a value that holds from each sample back to the one before. */
  private List<Svg.Point> stairs(Panel panel, ToIntFunction<Burst.Second> value) {
    List<Svg.Point> outline = new ArrayList<>(List.of(panel.at(0, 0)));
    int level = 0;
    int second = 0;
    for (Burst.Second each : own.timeline()) {
      if (value.applyAsInt(each) != level) {
        outline.add(panel.at(second, level));
        level = value.applyAsInt(each);
        outline.add(panel.at(second, level));
      }
      second = each.second();
    }
    outline.add(panel.at(second, level));
    outline.add(panel.at(second, 0));
    return outline;
  }
}
