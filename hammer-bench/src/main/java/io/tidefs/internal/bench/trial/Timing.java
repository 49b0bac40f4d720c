package io.tidefs.internal.bench.trial;

/** How long a trial takes: one warm-up, and then {@code repeat} runs of {@code seconds} each. */
public record Timing(int maxWarmupSeconds, int repeat, int seconds) {}
