package io.tidefs.internal.namenode.rules;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.Counter;

/**
 * The read-only switch. Every mutation holds a shared lock on it, so none is under way once it has
 * been turned on.
 */
final class SafeMode {
  /** Counts the turns, so it is odd while the switch is on. */
  private static final Counter.Id SWITCH = new Counter.Id(Counter.SAFE_MODE_TURNS);

  private SafeMode() {}

  static boolean isOn(Rows rows) {
    return turns(rows) % 2 == 1;
  }

  static void requireOff(Rows rows) {
    if (isOn(rows)) {
      throw new Refusal(
          Fault.SAFE_MODE,
          "The file system is in safe mode, and read-only until `dfsadmin -safemode leave`");
    }
  }

  static Reply.Flag set(Context context, Request.SetSafeMode request) {
    context.permissions().requireSuperuser();
    Rows rows = context.rows();
    if (isOn(rows) != request.on()) {
      rows.edits().put(new Counter(SWITCH.name(), turns(rows) + 1));
    }
    return new Reply.Flag(request.on());
  }

  private static long turns(Rows rows) {
    return requireNonNull(rows.get(SWITCH), "The store lacks the safe mode's counter").nextValue();
  }
}
