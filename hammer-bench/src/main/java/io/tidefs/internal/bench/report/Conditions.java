package io.tidefs.internal.bench.report;

import org.jspecify.annotations.Nullable;

/**
 * What a trial asks of a system.
 *
 * @param deployments null if the cluster was left as it was
 * @param rate what an open loop offered, or null for a closed loop
 */
public record Conditions(
    String workload,
    int threads,
    int workers,
    int files,
    double skew,
    @Nullable Integer deployments,
    @Nullable Integer rate) {
  public Conditions withoutDeployments() {
    return new Conditions(workload, threads, workers, files, skew, null, rate);
  }

  /** The workload, with its rate if it has one. */
  public String label() {
    return rate == null ? workload : workload + " at " + Numbers.whole(rate) + "/s";
  }
}
