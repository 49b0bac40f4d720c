package io.tidefs.internal.cli.cluster;

import org.jspecify.annotations.Nullable;

/** A failure whose message is all that the user needs to see. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ClusterException(String message) {
    super(message);
  }

  ClusterException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
