package io.tidefs.internal.bench.trial;

import static java.util.Objects.requireNonNullElse;

import io.tidefs.internal.bench.fork.Order;
import io.tidefs.internal.bench.fork.Target;
import io.tidefs.internal.bench.fork.Workers;
import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Pace;
import io.tidefs.internal.bench.load.Sample;
import io.tidefs.internal.bench.load.Team;
import io.tidefs.internal.bench.load.Workload;
import io.tidefs.internal.bench.report.Figures;
import io.tidefs.internal.bench.report.Results;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** One system, with the workers that load it. */
public final class Rig {
  private final Target target;
  private final Workers workers;
  private final Optional<ClusterControl> cluster;
  private final Consumer<String> progress;
  private Results results = Results.NONE;
  private int planted;
  private int trials;

  public Rig(
      Target target, Workers workers, Optional<ClusterControl> cluster, Consumer<String> progress) {
    this.target = target;
    this.workers = workers;
    this.cluster = cluster;
    this.progress = progress;
  }

  String system() {
    return target.name();
  }

  public void keep(Results more) {
    results = results.plus(more);
  }

  /** All that has been kept, also by an experiment that has failed since. */
  public Results results() {
    return results;
  }

  /** Present only for the local cluster. */
  Optional<ClusterControl> cluster() {
    return cluster;
  }

  void tell(String line) {
    progress.accept(system() + ": " + line);
  }

  public <A> A ask(Order<A> order) throws InterruptedException {
    return workers.askFirst(order);
  }

  /** Gives every worker a new client, with these settings over those of the run. */
  void reconnect(Map<String, String> settings) throws InterruptedException {
    workers.ask(workers.count(), worker -> new Order.Connect(target.with(settings)));
  }

  /** Grows the one tree of the run to this size. */
  void plant(Layout layout) throws InterruptedException {
    tell(String.format(Locale.ROOT, "making %,d files", layout.files() - planted));
    ask(new Order.Plant(layout, planted));
    planted = layout.files();
  }

  int workersFor(int threads) {
    return Math.min(threads, workers.count());
  }

  Drive drive(Workload workload, Layout layout, int threads, Pace pace) {
    int trial = trials++;
    int count = workersFor(threads);
    return new Drive(
        workers,
        count,
        worker ->
            new Order.Prepare(workload, layout, new Team(trial, threads, worker, count), pace));
  }

  /** Runs a workload until the measurement is complete. */
  Figures measure(Drive drive, Measurement measurement, String label)
      throws IOException, InterruptedException {
    Integer mostInstances = null;
    Long peakBytes = null;
    while (!measurement.isComplete()) {
      Sample sample = drive.next();
      String line = label + ": " + measurement.add(sample, drive.second());
      if (cluster.isPresent()) {
        List<ClusterControl.Instance> instances = cluster.get().instances();
        mostInstances = Math.max(requireNonNullElse(mostInstances, 0), instances.size());
        for (ClusterControl.Instance instance : instances) {
          peakBytes = Math.max(requireNonNullElse(peakBytes, 0L), instance.peakResidentBytes());
        }
        line += ", instances: " + instances.size();
      }
      tell(line);
    }
    drive.finish();
    return measurement.figures(system(), mostInstances, peakBytes);
  }
}
