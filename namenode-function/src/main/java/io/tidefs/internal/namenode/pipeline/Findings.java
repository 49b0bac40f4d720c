package io.tidefs.internal.namenode.pipeline;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.namenode.rules.Survey;
import io.tidefs.internal.store.row.Marks;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job with a transaction of its own has learned of a subtree that is too large to walk under
 * locks.
 *
 * @param freeze the mark that it has left on that subtree, or {@link Marks#NOT_FROZEN}
 * @param wanted the survey that it cannot go on without
 * @param trips how many surveys it has asked for
 */
record Findings(List<Survey<?>> done, long freeze, @Nullable Survey<?> wanted, int trips) {
  static final Findings NONE = new Findings(List.of(), Marks.NOT_FROZEN, null, 0);

  Findings wanting(Survey<?> survey) {
    return new Findings(done, freeze, survey, trips + 1);
  }

  /** For a freeze that was lifted in the middle of a walk. */
  Findings voided(long newFreeze) {
    return new Findings(List.of(), newFreeze, null, trips);
  }

  /** Adds the survey that was wanted. The others stay only if nothing has voided them. */
  Findings fulfilled(long newFreeze, boolean unbroken) {
    List<Survey<?>> surveys = new ArrayList<>(unbroken ? done : List.of());
    surveys.add(requireNonNull(wanted));
    return new Findings(surveys, newFreeze, null, trips);
  }
}
