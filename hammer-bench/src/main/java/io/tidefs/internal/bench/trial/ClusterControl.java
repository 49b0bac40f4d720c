package io.tidefs.internal.bench.trial;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a run can see and change of a TideFS cluster, beyond what a client can. */
public interface ClusterControl extends AutoCloseable {
  /** A running NameNode instance. */
  record Instance(long peakResidentBytes) {}

  /** The store's tables on disk, with that of the short-lived replies apart. */
  record StoreBytes(long lasting, long replies) {}

  List<Instance> instances() throws IOException;

  /** The memory that an instance is billed for. */
  int instanceMegabytes();

  /** Kills one instance without warning, and returns whether there was any. */
  boolean killInstance() throws IOException;

  /** Stops every instance in good order, so that the next call meets a new one. */
  void stopInstances() throws IOException;

  void scale(int deployments) throws IOException;

  /**
   * Runs the cluster with these flags of {@code up} over its own, in place of any given before.
   *
   * @param flags by their names without dashes, and settings as {@code set.NAME}
   */
  void configure(Map<String, String> flags) throws IOException;

  /** Empty if the store is on another machine. */
  Optional<StoreBytes> storeBytes() throws IOException;

  /** Gives the cluster its own settings and deployments back. An interrupt does not stop that. */
  @Override
  void close() throws IOException;
}
