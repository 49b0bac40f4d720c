package io.tidefs.internal.bench.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One workload on one system, and on stock HDFS in the same run if that was asked for. */
public record Trial(
    Conditions conditions,
    Figures figures,
    @Nullable Figures hdfs,
    @Nullable Double ratioToHdfs,
    @Nullable Store store) {
  /** The store's size once the tree was planted. The replies are short-lived, and kept apart. */
  public record Store(double bytesPerFile, long replyBytes) {}

  /** The ratio is one of rates, which says nothing in an open loop. */
  public static Trial of(
      Conditions conditions, Figures figures, @Nullable Figures hdfs, @Nullable Store store) {
    Double ratio =
        hdfs == null || conditions.rate() != null
            ? null
            : figures.opsPerSecond() / hdfs.opsPerSecond();
    return new Trial(conditions, figures, hdfs, ratio, store);
  }

  List<Figures> systems() {
    return hdfs == null ? List.of(figures) : List.of(figures, hdfs);
  }
}
