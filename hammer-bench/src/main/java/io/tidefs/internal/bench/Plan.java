package io.tidefs.internal.bench;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Workloads to run one after another, each in a closed loop. */
record Plan(List<Workload> workloads, int threads, int seconds, int maxWarmupSeconds)
    implements Experiment<Result[]> {
  /** Only makes and removes the bench's directory. */
  static final Plan NOTHING = new Plan(List.of(), 1, 1, 0);

  @Override
  public Class<Result[]> resultType() {
    return Result[].class;
  }

  @Override
  public Result[] run(Site site) throws InterruptedException {
    CheckedCalls calls = new CheckedCalls(site.fs());
    Tree tree = Tree.standard(new Path(site.directory(), "warehouse"));
    if (!workloads.isEmpty()) {
      tree.makeDirectories(calls);
    }
    if (workloads.stream().anyMatch(Workload::readsFiles)) {
      tree.writeFiles(calls, site.progress());
    }
    List<Result> results = new ArrayList<>();
    for (Workload workload : workloads) {
      Load load = workload.load(calls, tree, threads);
      results.add(
          new ClosedLoop(load, threads, new Measurement(workload, this), site.progress()).run());
    }
    return results.toArray(Result[]::new);
  }

  @Override
  public Publication publish(String system, Result[] results, Result @Nullable [] ofHdfs) {
    Report report =
        new Report(this, system, List.of(results), ofHdfs == null ? List.of() : List.of(ofHdfs));
    return new Publication(report.table(), report.json());
  }
}
