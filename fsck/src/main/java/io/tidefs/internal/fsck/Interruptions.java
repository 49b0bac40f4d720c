package io.tidefs.internal.fsck;

import java.io.IOException;
import java.io.UncheckedIOException;

/** An interrupt ends the check like any other failure. */
final class Interruptions {
  private Interruptions() {}

  static UncheckedIOException toFailure(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new UncheckedIOException(new IOException("Interrupted", cause));
  }
}
