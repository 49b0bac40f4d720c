package io.tidefs.internal.bench.trial;

import static java.util.Objects.requireNonNullElse;

import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Pace;
import io.tidefs.internal.bench.report.Conditions;
import io.tidefs.internal.bench.report.Figures;
import io.tidefs.internal.bench.report.Results;
import io.tidefs.internal.bench.report.Trial;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All workloads of a plan, on one namespace and one count of deployments. */
record Pass(
    Plan plan,
    Rig rig,
    Layout layout,
    @Nullable Integer deployments,
    Trial.@Nullable Store store,
    Results ofHdfs) {
  void run() throws IOException, InterruptedException {
    // New instances have yet to compile, and a grown tree has yet to fill the cache.
    Plan.Item first = plan.items().get(0);
    Trial top = trial(first, plan.rate(), Steadiness.ofColdJvms());

    Integer percent = plan.ratePercent();
    if (percent != null) {
      double topRate = requireNonNullElse(top.hdfs(), top.figures()).opsPerSecond();
      trial(first, (int) Math.ceil(topRate * percent / 100), Steadiness.ofChangedPace());
    }
    for (Plan.Item item : plan.items().subList(1, plan.items().size())) {
      trial(item, plan.rate(), Steadiness.ofWarmJvms());
    }
  }

  private Trial trial(Plan.Item item, @Nullable Integer rate, Steadiness steadiness)
      throws IOException, InterruptedException {
    Conditions conditions =
        new Conditions(
            item.workload().label(),
            item.threads(),
            rig.workersFor(item.threads()),
            layout.files(),
            layout.skew(),
            deployments,
            rate);
    Figures figures =
        rig.measure(
            rig.drive(
                item.workload(),
                layout,
                item.threads(),
                rate == null ? Pace.CLOSED : Pace.steady(rate)),
            new Measurement(plan.timing(), steadiness, rate != null),
            conditions.label());
    Figures hdfs =
        ofHdfs.trials().stream()
            .filter(other -> other.conditions().equals(conditions.withoutDeployments()))
            .map(Trial::figures)
            .findFirst()
            .orElse(null);
    Trial trial = Trial.of(conditions, figures, hdfs, store);
    rig.keep(Results.ofTrials(List.of(trial)));
    return trial;
  }
}
