package io.tidefs.internal.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;

/** Rows of text for a terminal or a page. A column with nothing in it is left out. */
final class Table<R> {
  private record Column(String heading, boolean numeric, List<String> cells) {
    String padded(String cell) {
      int width =
          Math.max(heading.length(), cells.stream().mapToInt(String::length).max().orElse(0));
      String padding = " ".repeat(width - cell.length());
      return numeric ? padding + cell : cell + padding;
    }

    String html(String tag, String cell) {
      return Markup.element(numeric ? tag + ".number" : tag, cell);
    }
  }

  private final List<R> rows;
  private final List<Column> columns = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  Table(List<R> rows) {
    this.rows = rows;
  }

  Table<R> text(String heading, Function<R, String> cell) {
    return add(heading, false, cell);
  }

  Table<R> number(String heading, Function<R, String> cell) {
    return add(heading, true, cell);
  }

  /** A column that becomes a note if it says the same in every row. */
  Table<R> condition(String heading, Function<R, String> cell) {
    List<String> values = rows.stream().map(cell).distinct().toList();
    if (values.size() != 1) {
      return number(heading, cell);
    }
    String name = heading.substring(0, 1).toUpperCase(Locale.ROOT) + heading.substring(1);
    return noteIf(!values.get(0).isEmpty(), name + ": " + values.get(0) + ".");
  }

  Table<R> noteIf(boolean condition, String note) {
    if (condition) {
      notes.add(note);
    }
    return this;
  }

  /** Nothing, if it has no rows. */
  String plain() {
    if (rows.isEmpty()) {
      return "";
    }
    StringBuilder text = new StringBuilder();
    for (int row = -1; row < rows.size(); row++) {
      StringJoiner line = new StringJoiner("  ");
      for (Column column : columns) {
        line.add(column.padded(row < 0 ? column.heading() : column.cells().get(row)));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text + (notes.isEmpty() ? "" : Markup.printable(String.join(" ", notes)) + "\n");
  }

  String html() {
    if (rows.isEmpty()) {
      return "";
    }
    StringBuilder html = new StringBuilder();
    for (int row = -1; row < rows.size(); row++) {
      StringBuilder line = new StringBuilder();
      for (Column column : columns) {
        line.append(
            row < 0
                ? column.html("th", column.heading())
                : column.html("td", column.cells().get(row)));
      }
      html.append(Markup.wrap("tr", line.toString()));
    }
    return Markup.wrap("div.scroll", Markup.wrap("table", html.toString()))
        + (notes.isEmpty() ? "" : Markup.element("p.note", String.join(" ", notes)));
  }

  private Table<R> add(String heading, boolean numeric, Function<R, String> cell) {
    List<String> cells = rows.stream().map(cell).map(Markup::printable).toList();
    if (cells.stream().anyMatch(text -> !text.isEmpty())) {
      columns.add(new Column(Markup.printable(heading), numeric, cells));
    }
    return this;
  }
}
