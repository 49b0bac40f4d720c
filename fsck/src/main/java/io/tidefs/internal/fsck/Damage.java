package io.tidefs.internal.fsck;

import io.tidefs.internal.store.row.Entry;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A suspicion that has proved true.
 *
 * @param at the name that it concerns, if any
 * @param repair edits the {@link Rows} in which the damage was seen, and says what it did
 */
record Damage(
    Problem problem, Entry.@Nullable Id at, String detail, @Nullable Supplier<String> repair) {
  /** The same damage, with no repair unless that is safe. */
  Damage repairableIf(boolean safe) {
    return safe ? this : new Damage(problem, at, detail, null);
  }
}
