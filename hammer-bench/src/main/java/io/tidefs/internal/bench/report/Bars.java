package io.tidefs.internal.bench.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Named bars, one below the other, each with its figure at its end. */
final class Bars {
  private static final int LEFT = 270;
  private static final int LONGEST = 470;
  private static final int TOP = 34;
  private static final int ROW = 26;

  private record Bar(String name, double value, String text, String colour) {}

  private final List<Bar> bars = new ArrayList<>();
  private final String title;
  private @Nullable String parity;

  Bars(String title) {
    this.title = title;
  }

  /** Bars of ratios, with a line at 1 that has this name. */
  static Bars ofRatios(String title, String parity) {
    Bars ratios = new Bars(title);
    ratios.parity = parity;
    return ratios;
  }

  Bars add(String name, double value, String text, String colour) {
    bars.add(new Bar(name, Double.isFinite(value) ? Math.max(0, value) : 0, text, colour));
    return this;
  }

  void addRatio(String name, double ratio, String detail) {
    add(name, ratio, Numbers.ratio(ratio) + detail, ratio >= 1 ? Svg.OWN : Svg.MUTED);
  }

  /** Nothing, if there are no bars. */
  String svg() {
    if (bars.isEmpty()) {
      return "";
    }
    Svg svg = new Svg();
    svg.heading(0, 18, title);
    double one = parity == null ? 0 : 1;
    double scale =
        LONGEST
            / Math.max(
                Math.max(one, Double.MIN_NORMAL * LONGEST),
                bars.stream().mapToDouble(Bar::value).max().orElseThrow());
    int y = TOP;
    for (Bar bar : bars) {
      svg.label(LEFT - 10, y + 13, "end", bar.name());
      svg.box(LEFT, y, Math.max(1, bar.value() * scale), ROW - 8, bar.colour());
      svg.label(LEFT + Math.max(one, bar.value()) * scale + 8, y + 13, "start", bar.text());
      y += ROW;
    }
    if (parity != null) {
      svg.line(
          List.of(new Svg.Point(LEFT + scale, TOP - 5), new Svg.Point(LEFT + scale, y)),
          Svg.PEER,
          1.5);
      svg.label(LEFT + scale, y + 15, "middle", parity);
      y += ROW;
    }
    return svg.finish(Panel.WIDTH, y, title);
  }
}
