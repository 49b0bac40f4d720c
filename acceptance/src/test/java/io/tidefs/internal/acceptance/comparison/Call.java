package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something to do on both sides.
 *
 * @param text how it reads in a report
 * @param changes the paths that it may change
 */
record Call(String text, List<String> changes, Action action) {
  /** Gives an answer. Null and false, like an exception, count as a refusal. */
  interface Action {
    @Nullable Object on(Side side) throws IOException;
  }

  /** Gives no answer. */
  interface Command {
    void on(Side side) throws IOException;
  }

  static Call asking(Caller caller, String text, Action action) {
    return new Call(caller + ": " + text, List.of(), action);
  }

  static Call doing(Caller caller, String text, Command command) {
    return asking(
        caller,
        text,
        side -> {
          command.on(side);
          return "done";
        });
  }

  Call changing(String... paths) {
    return new Call(text, List.of(paths), action);
  }
}
