package io.tidefs.internal.bench;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The results of a run, as a table and as JSON. */
final class Report {
  private static final List<String> HEADINGS =
      List.of("workload", "system", "ops/s", "p50 ms", "p99 ms", "warm-up", "vs HDFS");
  private static final int TEXT_COLUMNS = 2;

  private record Row(String system, Result result, @Nullable Double ratioToHdfs) {}

  private final Plan plan;
  private final List<Row> rows = new ArrayList<>();
  private final boolean compared;

  /** {@code hdfs} is empty, or holds the same workloads in the same order as {@code results}. */
  Report(Plan plan, String system, List<Result> results, List<Result> hdfs) {
    this.plan = plan;
    this.compared = !hdfs.isEmpty();
    for (int i = 0; i < results.size(); i++) {
      Result result = results.get(i);
      if (compared) {
        rows.add(new Row(system, result, result.opsPerSecond() / hdfs.get(i).opsPerSecond()));
        rows.add(new Row(StockHdfs.NAME, hdfs.get(i), null));
      } else {
        rows.add(new Row(system, result, null));
      }
    }
  }

  String table() {
    List<List<String>> lines = new ArrayList<>();
    lines.add(HEADINGS);
    rows.forEach(row -> lines.add(cells(row)));
    int columns = compared ? HEADINGS.size() : HEADINGS.size() - 1;
    StringBuilder table =
        new StringBuilder(
            Columns.align(
                lines.stream().map(line -> line.subList(0, columns)).toList(), TEXT_COLUMNS));
    table.append(
        "\nThreads: " + plan.threads() + ". Each measured for " + plan.seconds() + " s.\n");
    if (rows.stream().anyMatch(row -> !row.result().steady())) {
      table.append(
          "* The warm-up hit its cap before the rate was steady: raise --max-warmup-seconds.\n");
    }
    return table.toString();
  }

  String json() {
    JsonArray results = new JsonArray();
    for (Row row : rows) {
      Result result = row.result();
      JsonObject entry = new JsonObject();
      entry.addProperty("workload", result.workload().label());
      entry.addProperty("system", row.system());
      entry.addProperty("operations", result.operations());
      entry.addProperty("seconds", result.seconds());
      entry.addProperty("opsPerSecond", result.opsPerSecond());
      entry.addProperty("p50Millis", result.p50Millis());
      entry.addProperty("p99Millis", result.p99Millis());
      entry.addProperty("warmupSeconds", result.warmupSeconds());
      entry.addProperty("steady", result.steady());
      entry.addProperty("ratioToHdfs", row.ratioToHdfs());
      results.add(entry);
    }
    JsonObject report = new JsonObject();
    report.addProperty("threads", plan.threads());
    report.addProperty("seconds", plan.seconds());
    report.addProperty("maxWarmupSeconds", plan.maxWarmupSeconds());
    report.add("results", results);
    return new GsonBuilder().setPrettyPrinting().create().toJson(report) + "\n";
  }

  private static List<String> cells(Row row) {
    Result result = row.result();
    return List.of(
        result.workload().label(),
        row.system(),
        String.format(Locale.ROOT, "%,.0f", result.opsPerSecond()),
        String.format(Locale.ROOT, "%.2f", result.p50Millis()),
        String.format(Locale.ROOT, "%.2f", result.p99Millis()),
        String.format(Locale.ROOT, "%.0f s%s", result.warmupSeconds(), result.steady() ? " " : "*"),
        row.ratioToHdfs() == null ? "" : String.format(Locale.ROOT, "%.2fx", row.ratioToHdfs()));
  }
}
