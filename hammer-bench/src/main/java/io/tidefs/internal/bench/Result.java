package io.tidefs.internal.bench;

/** One workload on one system. {@code steady} is false if the warm-up ended at its cap. */
record Result(
    Workload workload,
    long operations,
    double seconds,
    double p50Millis,
    double p99Millis,
    double warmupSeconds,
    boolean steady) {
  double opsPerSecond() {
    return operations / seconds;
  }
}
