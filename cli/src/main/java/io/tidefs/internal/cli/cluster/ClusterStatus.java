package io.tidefs.internal.cli.cluster;

import java.util.List;

/**
 * What is running.
 *
 * @param missing the services that should be running and are not
 */
public record ClusterStatus(
    List<Service> services, List<Instance> instances, List<String> missing) {
  /** A background process that stays up. */
  public record Service(String name, long pid) {}

  /** A NameNode process of the local platform. */
  public record Instance(String id, int deployment, long pid) {}

  public boolean isWatched() {
    return !missing.contains(Services.WATCHDOG);
  }

  public boolean isDown() {
    return services.isEmpty() && instances.isEmpty();
  }
}
