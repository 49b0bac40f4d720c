package io.tidefs.internal.bench;

import java.util.Arrays;
import java.util.List;

/** Lays rows of text out as a table. */
final class Columns {
  private Columns() {}

  /** The first {@code textColumns} are set to the left, and the rest to the right. */
  static String align(List<List<String>> lines, int textColumns) {
    int[] widths = new int[lines.get(0).size()];
    Arrays.setAll(
        widths, c -> lines.stream().mapToInt(line -> line.get(c).length()).max().orElse(0));
    StringBuilder table = new StringBuilder();
    for (List<String> cells : lines) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        String padding = " ".repeat(widths[c] - cells.get(c).length());
        line.append(c < textColumns ? cells.get(c) + padding : padding + cells.get(c)).append("  ");
      }
      table.append(line.toString().stripTrailing()).append('\n');
    }
    return table.toString();
  }
}
