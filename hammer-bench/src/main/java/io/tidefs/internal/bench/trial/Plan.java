package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Workload;
import io.tidefs.internal.bench.report.Results;
import io.tidefs.internal.bench.report.Trial;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Workloads to run one after another, for each size of the namespace and each count of deployments.
 *
 * @param layouts from the smallest to the largest
 * @param deployments empty to leave the cluster as it is
 * @param rate what an open loop offers, or null for a closed loop
 * @param ratePercent the share of the top rate at which to run the first workload once more
 */
public record Plan(
    List<Item> items,
    List<Layout> layouts,
    List<Integer> deployments,
    Timing timing,
    @Nullable Integer rate,
    @Nullable Integer ratePercent)
    implements Experiment {
  /** A workload, and the threads that drive it. */
  public record Item(Workload workload, int threads) {}

  @Override
  public void run(Rig rig, Results ofHdfs) throws IOException, InterruptedException {

    for (Layout layout : layouts) {
      Trial.Store store = null;
      if (items.stream().anyMatch(item -> item.workload().usesTree())) {
        rig.plant(layout);
        store = weighStore(rig, layout);
      }
      if (deployments.isEmpty() || rig.cluster().isEmpty()) {
        new Pass(this, rig, layout, null, store, ofHdfs).run();
        continue;
      }
      for (int count : deployments) {
        rig.tell("scaling to " + count + " deployments");
        rig.cluster().get().scale(count);
        new Pass(this, rig, layout, count, store, ofHdfs).run();
      }
    }
  }

  /** A small tree would be lost in the size that the tables have when they are empty. */
  private static Trial.@Nullable Store weighStore(Rig rig, Layout layout) throws IOException {
    if (layout.files() <= Layout.STANDARD_FILES || rig.cluster().isEmpty()) {
      return null;
    }
    return rig.cluster()
        .get()
        .storeBytes()
        .map(bytes -> new Trial.Store((double) bytes.lasting() / layout.files(), bytes.replies()))
        .orElse(null);
  }
}
