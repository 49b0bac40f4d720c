package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.fork.Order;
import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Pace;
import io.tidefs.internal.bench.report.Ablation;
import io.tidefs.internal.bench.report.Conditions;
import io.tidefs.internal.bench.report.Figures;
import io.tidefs.internal.bench.report.Results;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures each idea on and off. Every trial gets new instances and the same time to warm them up,
 * so the two differ in the one setting alone.
 */
public record AblationPlan(List<Idea> ideas, Layout layout, Timing timing) implements Experiment {
  // An instance records its hot set once it has served for ten seconds.
  private static final Timing RECORDING = new Timing(0, 1, 15);
  private static final Timing FIRST_SECONDS = new Timing(0, 1, 5);
  // Low enough for a cold instance, so that misses show as latency and not as a backlog.
  private static final int FIRST_SECONDS_RATE = 500;

  @Override
  public void run(Rig rig, Results ofHdfs) throws IOException, InterruptedException {
    rig.plant(layout);
    if (timing.maxWarmupSeconds() > 0) {
      closedLoop(
          rig,
          Idea.CACHE.load(),
          new Timing(0, 1, timing.maxWarmupSeconds()),
          "warming up the clients");
    }
    Map<Plan.Item, Figures> baselines = new HashMap<>();

    for (Idea idea : ideas) {
      Plan.Item load = idea.load();
      Figures on = baselines.get(load);
      if (on == null) {
        on = trial(rig, idea, true);
        baselines.put(load, on);
      }
      Conditions conditions =
          new Conditions(
              load.workload().label(),
              load.threads(),
              rig.workersFor(load.threads()),
              layout.files(),
              layout.skew(),
              null,
              idea == Idea.PREWARMING ? FIRST_SECONDS_RATE : null);
      Ablation ablation =
          new Ablation(idea.label(), idea.turnedOffBy(), conditions, on, trial(rig, idea, false));
      rig.keep(Results.ofAblations(List.of(ablation)));
    }
  }

  private Figures trial(Rig rig, Idea idea, boolean on) throws IOException, InterruptedException {
    String label = idea.label() + (on ? " on" : " off");
    rig.tell(label + ": replacing the instances");
    ClusterControl cluster = rig.cluster().orElseThrow();
    cluster.configure(on ? Map.of() : idea.clusterFlags());
    rig.reconnect(on ? Map.of() : idea.clientSettings());
    cluster.stopInstances();
    Plan.Item load = idea.load();
    if (idea != Idea.PREWARMING) {
      return closedLoop(rig, load, timing, label);
    }
    closedLoop(rig, load, RECORDING, label + ", the instance before");
    rig.reconnect(Map.of());
    cluster.stopInstances();
    // The cold start is the same either way, and would hide the difference.
    rig.ask(new Order.TimeFirstCall());
    return rig.measure(
        rig.drive(load.workload(), layout, load.threads(), Pace.steady(FIRST_SECONDS_RATE)),
        new Measurement(FIRST_SECONDS, Steadiness.never(), true),
        label);
  }

  private Figures closedLoop(Rig rig, Plan.Item load, Timing time, String label)
      throws IOException, InterruptedException {
    return rig.measure(
        rig.drive(load.workload(), layout, load.threads(), Pace.CLOSED),
        new Measurement(time, Steadiness.never(), false),
        label);
  }
}
