package io.tidefs.internal.cli.logs;

import java.io.IOException;
import java.util.function.Consumer;

/** A place in a log that others append to. */
public interface Tail {
  /** Hands over the whole lines that have come since the last call, or at first all there are. */
  void poll(Consumer<String> lineTo) throws IOException;

  /** Before the first poll, says that only so many lines are wanted. It may still give more. */
  default void needOnlyLast(int lines) throws IOException {}
}
