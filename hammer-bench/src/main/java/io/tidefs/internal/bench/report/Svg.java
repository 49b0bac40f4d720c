package io.tidefs.internal.bench.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A drawing that needs no style sheet, so that it also stands alone as a file. */
final class Svg {
  static final String OWN = "#0b7a9e";
  static final String PEER = "#e08a2e";
  static final String ALARM = "#c4372f";
  static final String ACCENT = "#5b53b8";
  static final String MUTED = "#b8c2cc";
  static final String GRID = "#e6eaee";

  private static final String INK = "#1d2733";
  private static final String FAINT_INK = "#5c6875";

  /** Counted from the top left. */
  record Point(double x, double y) {}

  private final StringBuilder body = new StringBuilder();

  void box(double x, double y, double width, double height, String colour) {
    body.append(
        "<rect x=\""
            + at(x)
            + "\" y=\""
            + at(y)
            + "\" width=\""
            + at(width)
            + "\" height=\""
            + at(height)
            + "\" rx=\"2\" fill=\""
            + colour
            + "\"/>\n");
  }

  void dot(Point centre, String colour) {
    body.append(
        "<circle cx=\""
            + at(centre.x())
            + "\" cy=\""
            + at(centre.y())
            + "\" r=\"3.5\" fill=\""
            + colour
            + "\"/>\n");
  }

  void line(List<Point> points, String colour, double width) {
    body.append(
        "<polyline points=\"" + list(points) + "\" fill=\"none\" stroke-linejoin=\"round\"");
    body.append(" stroke=\"" + colour + "\" stroke-width=\"" + at(width) + "\"/>\n");
  }

  void area(List<Point> points, String colour) {
    body.append(
        "<polygon points=\"" + list(points) + "\" fill=\"" + colour + "\" opacity=\"0.4\"/>\n");
  }

  /** The anchor is start, middle or end. */
  void label(double x, double y, String anchor, String text) {
    text(x, y, "text-anchor=\"" + anchor + "\" fill=\"" + FAINT_INK + "\"", text);
  }

  void heading(double x, double y, String text) {
    text(x, y, "font-weight=\"600\" fill=\"" + INK + "\"", text);
  }

  /** Draws names and their colours in a row that ends at {@code right}. */
  void legend(double right, double y, Map<String, String> colours) {
    double x = right - colours.keySet().stream().mapToDouble(Svg::legendWidth).sum();
    for (Map.Entry<String, String> entry : colours.entrySet()) {
      box(x + 12, y - 9, 10, 10, entry.getValue());
      label(x + 27, y, "start", entry.getKey());
      x += legendWidth(entry.getKey());
    }
  }

  String finish(int width, int height, String title) {
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" font-size=\"13\" font-family=\"system-ui, sans-serif\""
        + " width=\""
        + width
        + "\" viewBox=\"0 0 "
        + width
        + " "
        + height
        + "\">\n"
        + Markup.element("title", title)
        + "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        + body
        + "</svg>\n";
  }

  private static double legendWidth(String name) {
    return 30 + 7.5 * name.length();
  }

  private void text(double x, double y, String style, String text) {
    body.append(
        "<text x=\""
            + at(x)
            + "\" y=\""
            + at(y)
            + "\" "
            + style
            + ">"
            + Markup.escape(text)
            + "</text>\n");
  }

  private static String list(List<Point> points) {
    return points.stream()
        .map(point -> at(point.x()) + "," + at(point.y()))
        .collect(Collectors.joining(" "));
  }

  private static String at(double coordinate) {
    return String.format(Locale.ROOT, "%.1f", coordinate);
  }
}
