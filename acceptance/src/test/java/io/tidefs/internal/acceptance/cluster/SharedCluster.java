package io.tidefs.internal.acceptance.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/**
 * Gives every {@link Cluster} parameter the same cluster, which JUnit closes after the last test.
 * Tests run one at a time, and any of them may empty the file system. The system property {@code
 * acceptance.shared-flags} has more flags for its {@code up}, such as those of an external store.
 */
public final class SharedCluster extends TypeBasedParameterResolver<Cluster> {
  public static final int DEPLOYMENTS = 3;
  public static final int DATANODES = 2;

  @Override
  public Cluster resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getRoot()
        .getStore(Namespace.GLOBAL)
        .getOrComputeIfAbsent(Cluster.class, key -> start(), Cluster.class);
  }

  private static Cluster start() {
    try {
      String flags =
          "--deployments %s --datanodes %s %s"
              .formatted(DEPLOYMENTS, DATANODES, System.getProperty("acceptance.shared-flags", ""));
      Cluster cluster = Cluster.start("shared", flags.strip().split("\\s+"));
      try (FileSystem fs = cluster.connect()) {
        assertThat(fs.listStatus(new Path("/"))).as("files that the tests would delete").isEmpty();
      }
      return cluster;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
