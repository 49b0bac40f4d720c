package io.tidefs.internal.bench;

import java.util.List;

/** What to run, the same for every system. */
record Plan(List<Workload> workloads, int threads, int seconds, int maxWarmupSeconds) {
  /** Only makes and removes the bench's directory. */
  Plan withoutWorkloads() {
    return new Plan(List.of(), threads, seconds, maxWarmupSeconds);
  }
}
