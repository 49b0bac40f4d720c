package io.tidefs.internal.cli.cluster;

import java.io.IOException;

/** A {@link Runnable} that does I/O. */
@FunctionalInterface
interface IoTask {
  void run() throws IOException;
}
