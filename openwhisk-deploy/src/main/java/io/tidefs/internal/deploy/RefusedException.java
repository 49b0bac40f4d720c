package io.tidefs.internal.deploy;

import java.io.IOException;

/** The platform has answered, and would give the same answer again. */
public final class RefusedException extends IOException {
  private static final long serialVersionUID = 1;

  RefusedException(String message) {
    super(message);
  }
}
