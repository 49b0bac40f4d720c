package io.tidefs.internal.bench.report;

/** The same trial with one idea on and off. */
public record Ablation(
    String idea, String turnedOffBy, Conditions conditions, Figures on, Figures off) {
  /** How many times faster it is with the idea: by its rate, or in an open loop by mean latency. */
  double worth() {
    return conditions.rate() == null
        ? on.opsPerSecond() / off.opsPerSecond()
        : off.millis().mean() / on.millis().mean();
  }
}
