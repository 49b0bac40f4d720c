package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.ShutdownGuard;
import io.tidefs.internal.bench.fork.Scratch;
import io.tidefs.internal.bench.fork.StockHdfs;
import io.tidefs.internal.bench.fork.Target;
import io.tidefs.internal.bench.fork.Workers;
import io.tidefs.internal.bench.report.Results;
import io.tidefs.internal.bench.trial.ClusterControl;
import io.tidefs.internal.bench.trial.Experiment;
import io.tidefs.internal.bench.trial.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.ExitCode;

/** Runs an experiment on each system in turn, cleans up, and publishes the results. */
record Conductor(Host host, Systems systems, Outputs outputs, int workers) {
  /**
   * Returns the exit code.
   *
   * @param needingControl the flags or the command that work only on the local platform, if any
   */
  int conduct(Experiment experiment, List<String> needingControl) throws IOException {
    Flags flags = outputs.check();
    Target target = systems.target(host, flags);
    Optional<ClusterControl> cluster = systems.isLocalCluster() ? host.control() : Optional.empty();
    flags.require(
        cluster.isPresent() || needingControl.isEmpty(),
        String.join(", ", needingControl) + ": only for the local cluster, on its own platform");
    try (ShutdownGuard guard = new ShutdownGuard()) {

      try (ClusterControl restored = cluster.orElse(null)) {
        Results results = measure(target, cluster, experiment);
        return results.bursts().stream().anyMatch(burst -> burst.failed() > 0)
            ? ExitCode.SOFTWARE
            : ExitCode.OK;
      } catch (InterruptedException | BenchFailure | IOException e) {
        outputs.tell("bench: " + BenchFailure.describe(e));
        return ExitCode.SOFTWARE;
      }
    }
  }

  private Results measure(Target target, Optional<ClusterControl> cluster, Experiment experiment)
      throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.under(host.scratchDirectory())) {
      Results ofHdfs = Results.NONE;
      if (systems.includeHdfs()) {
        // HDFS goes first because it can be stopped, whereas the target may still be busy with its
        // clean-up. So try the target now, or a wrong URI would show only minutes later.
        try (Workers probe = new Workers(scratch, outputs::tell)) {
          probe.start(target, 1);
        }
        try (StockHdfs stock = new StockHdfs(scratch, outputs::tell);
            Workers load = new Workers(scratch, outputs::tell)) {
          Target hdfs = stock.start(target.path());
          load.start(hdfs, workers);
          Rig rig = new Rig(hdfs, load, Optional.empty(), outputs::tell);
          experiment.run(rig, ofHdfs);
          ofHdfs = rig.results();
        }
      }
      try (Workers load = new Workers(scratch, outputs::tell)) {
        load.start(target, workers);
        Rig rig = new Rig(target, load, cluster, outputs::tell);
        try {
          experiment.run(rig, ofHdfs);
        } finally {
          // Before any clean-up, and after a failure too, so that a long run is not lost.
          if (!rig.results().equals(Results.NONE)) {
            outputs.publish(rig.results().on(machine()));
          }
        }
        return rig.results();
      }
    }
  }

  private static String machine() {
    return Runtime.getRuntime().availableProcessors()
        + " cores, "
        + System.getProperty("os.name")
        + " "
        + System.getProperty("os.arch")
        + ", Java "
        + Runtime.version().feature();
  }
}
