package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.ClusterException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;

/** Tells the user why a command failed. Only a bug gets a stack trace. */
final class Failures {
  private Failures() {}

  /** Returns the exit code. */
  static int report(Exception failure, PrintWriter err) {
    Throwable cause =
        failure instanceof UncheckedIOException wrapper ? wrapper.getCause() : failure;
    if (cause instanceof FileSystemException) {
      // Its message may be a bare path, which only the class explains.
      err.println("tidefs: " + cause.getClass().getSimpleName() + ": " + cause.getMessage());
    } else if (cause instanceof ClusterException || cause instanceof IOException) {
      err.println("tidefs: " + cause.getMessage());
    } else {
      failure.printStackTrace(err);
    }
    err.flush();
    return 1;
  }
}
