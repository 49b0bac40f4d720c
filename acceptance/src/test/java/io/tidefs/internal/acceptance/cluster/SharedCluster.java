package io.tidefs.internal.acceptance.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/**
 * Gives every {@link Cluster} parameter the same cluster, which JUnit closes after the last test.
 * Tests run one at a time, and any of them may empty the file system.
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
      return Cluster.start(
          "shared", "--deployments", "" + DEPLOYMENTS, "--datanodes", "" + DATANODES);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
