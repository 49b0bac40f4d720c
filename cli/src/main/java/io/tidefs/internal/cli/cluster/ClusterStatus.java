package io.tidefs.internal.cli.cluster;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is running.
 *
 * @param missing the services that should be running and are not
 * @param gateway the host and port of Hadoop RPC, and {@code webHdfs} those of WebHDFS
 * @param console the URL of the web page
 */
public record ClusterStatus(
    List<Service> services,
    List<Instance> instances,
    List<String> missing,
    @Nullable String gateway,
    @Nullable String webHdfs,
    @Nullable String console) {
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
