package io.tidefs.internal.bench.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** A pair of axes in a drawing, with a title and a legend above them. */
final class Panel {
  static final int WIDTH = 960;

  private static final int LEFT = 64;
  private static final int RIGHT = WIDTH - 24;
  private static final int ABOVE = 34;
  private static final int BELOW = 28;

  private final Svg svg;
  private final Axis across;
  private final Axis up;
  private final int top;
  private final int height;
  private final Map<String, String> legend = new LinkedHashMap<>();

  /** Draws the grid. It takes {@code height} and its margins, from {@code y} down. */
  Panel(Svg svg, int y, int height, Axis across, Axis up) {
    this.svg = svg;
    this.across = across;
    this.up = up;
    this.top = y + ABOVE;
    this.height = height;
    for (double tick : up.ticks()) {
      svg.line(List.of(at(across.low(), tick), at(across.high(), tick)), Svg.GRID, 1);
      svg.label(LEFT - 8, at(0, tick).y() + 4, "end", Numbers.brief(tick));
    }
  }

  Svg.Point at(double x, double y) {
    return new Svg.Point(LEFT + across.share(x) * (RIGHT - LEFT), top + (1 - up.share(y)) * height);
  }

  void line(String name, String colour, List<Svg.Point> points) {
    svg.line(points, colour, 1.8);
    legend.put(name, colour);
  }

  void area(String name, String colour, List<Svg.Point> outline) {
    svg.area(outline, colour);
    svg.line(outline, colour, 1);
    legend.put(name, colour);
  }

  void dots(String name, String colour, List<Svg.Point> points) {
    for (Svg.Point point : points) {
      svg.dot(point, colour);
      legend.put(name, colour);
    }
  }

  /** Draws the texts, and returns where the next panel may begin. */
  int finish(String title, DoubleFunction<String> tickLabel) {
    svg.heading(LEFT, top - 14, title);
    svg.legend(RIGHT, top - 14, legend);
    for (double tick : across.ticks()) {
      svg.label(at(tick, 0).x(), top + height + 18, "middle", tickLabel.apply(tick));
    }
    return top + height + BELOW;
  }
}
