package io.tidefs.internal.acceptance.comparison;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.comparison.Kind.Endings;
import java.util.HashMap;
import java.util.Map;

/** How the calls of a run ended. Two sides that refuse everything agree too, and prove nothing. */
final class Coverage {
  private final Map<Kind, Integer> successes = new HashMap<>();
  private final Map<Kind, Integer> refusals = new HashMap<>();

  void count(Kind kind, boolean succeeded) {
    (succeeded ? successes : refusals).merge(kind, 1, Integer::sum);
  }

  void assertComplete() {
    assertThat(Kind.ALL.stream().filter(this::lacksAnEnding).map(Kind::name))
        .as("kinds of call that did not end in every way that they can:%n%s", this)
        .isEmpty();
    // In a long run, ever more of the tree is closed to most users.
    assertThat(total(successes))
        .as("successes, against refusals")
        .isGreaterThan(total(refusals) * 2 / 3);
  }

  private boolean lacksAnEnding(Kind kind) {
    return (kind.endings() != Endings.REFUSAL && !successes.containsKey(kind))
        || (kind.endings() != Endings.SUCCESS && !refusals.containsKey(kind));
  }

  private static int total(Map<Kind, Integer> counts) {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  @Override
  public String toString() {
    return Kind.ALL.stream()
        .map(
            kind ->
                "%-24s %6d succeeded %6d refused"
                    .formatted(
                        kind.name(),
                        successes.getOrDefault(kind, 0),
                        refusals.getOrDefault(kind, 0)))
        .collect(joining("\n"));
  }
}
