package io.tidefs.internal.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as people read them. One that is not known is left blank. */
final class Numbers {
  private Numbers() {}

  static String whole(@Nullable Number value) {
    return value == null ? "" : String.format(Locale.ROOT, "%,.0f", value.doubleValue());
  }

  static String millis(@Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, value < 100 ? "%.2f" : "%,.0f", value);
  }

  static String ratio(@Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, "%.2fx", value);
  }

  static String percent(@Nullable Double share) {
    return share == null ? "" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  static String megabytes(@Nullable Long bytes) {
    return bytes == null ? "" : whole(bytes / (double) (1 << 20));
  }

  static String dollars(double value) {
    return "$" + brief(value);
  }

  /** Three digits at most, and no zeros after the point. */
  static String brief(double value) {
    return value >= 1000
        ? whole(value)
        : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
