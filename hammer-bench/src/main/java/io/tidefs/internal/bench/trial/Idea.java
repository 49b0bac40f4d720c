package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.load.Workload;
import java.util.Map;

/** What can be turned off, how, and a load under which that can matter. */
public enum Idea {
  CACHE("cache", Workload.SPOTIFY, 64, "set.tidefs.cache.share", "0"),
  TCP("tcp", Workload.SPOTIFY, 64, "set.tidefs.client.links", "false"),
  MERGING("merging", Workload.MKDIRS, 64, "set.tidefs.store.max-batch", "1"),
  // With few calls in flight, one instance is all that a deployment gets anyway.
  SCALING("scaling", Workload.SPOTIFY, 512, "max-instances", "1"),
  PREWARMING("prewarming", Workload.STAT, 64, "set.tidefs.cache.prewarm", "false");

  private static final String SETTING = "set.";

  private final String label;
  private final Workload workload;
  private final int threads;
  private final String flag;
  private final String off;

  Idea(String label, Workload workload, int threads, String flag, String off) {
    this.label = label;
    this.workload = workload;
    this.threads = threads;
    this.flag = flag;
    this.off = off;
  }

  public String label() {
    return label;
  }

  Plan.Item load() {
    return new Plan.Item(workload, threads);
  }

  /** The flags of {@code up} that turn it off. */
  Map<String, String> clusterFlags() {
    return this == TCP ? Map.of() : Map.of(flag, off);
  }

  /** The settings of the bench's own clients that turn it off. */
  Map<String, String> clientSettings() {
    return this == TCP ? Map.of(flag.substring(SETTING.length()), off) : Map.of();
  }

  /** As a user would give it to {@code up}. */
  String turnedOffBy() {
    return flag.startsWith(SETTING)
        ? "--set " + flag.substring(SETTING.length()) + "=" + off
        : "--" + flag + " " + off;
  }
}
