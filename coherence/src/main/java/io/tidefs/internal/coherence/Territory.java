package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Routing;

/**
 * The directories whose children one instance may cache. Each instance publishes its own, so
 * instances that disagree on the number of deployments still reach each other's caches.
 */
public record Territory(int deployment, int deployments) {
  public boolean ownsChildrenOf(FsPath directory) {
    return Routing.deploymentOf(directory, deployments) == deployment;
  }

  /** A stat of the directory needs its contents row, and so does a change of its children. */
  public boolean ownsContentsOf(FsPath directory) {
    return ownsChildrenOf(directory) || ownsChildrenOf(directory.parent());
  }

  public boolean isConcernedBy(Invalidation invalidation) {
    return switch (invalidation.scope()) {
      case ENTRY -> ownsChildrenOf(invalidation.path().parent());
      case CONTENTS -> ownsContentsOf(invalidation.path());
      case SUBTREE -> true;
    };
  }
}
