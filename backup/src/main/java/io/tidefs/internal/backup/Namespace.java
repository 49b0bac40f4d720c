package io.tidefs.internal.backup;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.row.Identity;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;

/** A whole file system outside any store. It has been read through once, and found fit to load. */
public interface Namespace extends Closeable {
  Identity identity();

  /**
   * Hands over its rows as inserts, in any order and with its counters. A later change may replace
   * or delete a row, but only once.
   */
  void writeTo(Consumer<Change> store) throws IOException;
}
