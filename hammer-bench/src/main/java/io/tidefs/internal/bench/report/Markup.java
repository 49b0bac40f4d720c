package io.tidefs.internal.bench.report;

/** Keeps text from being taken for HTML, SVG or a terminal's commands. */
final class Markup {
  private Markup() {}

  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}]", " ");
  }

  static String escape(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** The tag may have a class, as in {@code p.note}. */
  static String element(String tag, String text) {
    return wrap(tag, escape(text));
  }

  /** The same around what is markup already. */
  static String wrap(String tag, String markup) {
    String[] parts = tag.split("\\.", 2);
    String style = parts.length == 1 ? "" : " class=\"" + parts[1] + "\"";
    return "<" + parts[0] + style + ">" + markup + "</" + parts[0] + ">\n";
  }
}
