package io.tidefs.internal.bench.history;

import java.util.List;
import java.util.stream.Collectors;

/** What the checker found. Only {@link Linearizable} is a pass. */
public sealed interface Verdict {
  default boolean passed() {
    return this instanceof Linearizable;
  }

  /** For people, in as many lines as it takes. */
  String explanation();

  /** Some order explains every outcome, and leaves this tree. Other orders may leave others. */
  record Linearizable(Namespace after) implements Verdict {
    @Override
    public String explanation() {
      return "linearizable";
    }
  }

  /** The search reached its bound with neither an order nor the proof that there is none. */
  record Undecided(int positions) implements Verdict {
    @Override
    public String explanation() {
      return "undecided after " + positions + " positions of the search";
    }
  }

  /**
   * No order explains every outcome.
   *
   * @param order the order that explains the most outcomes
   * @param tree what that order leaves
   * @param misfits the calls of which one would have to come next
   */
  record Violation(List<Call> order, Namespace tree, List<Call> misfits) implements Verdict {
    @Override
    public String explanation() {
      return "not linearizable\nThe longest order that fits:\n"
          + order.stream().map(call -> "  " + call + "\n").collect(Collectors.joining())
          + "The tree after it:\n"
          + tree.toString().indent(2)
          + "One of these has to come next, and none fits:\n"
          + misfits.stream().map(this::describe).collect(Collectors.joining("\n"));
    }

    private String describe(Call misfit) {
      return "  " + misfit + "\n    the tree says: " + tree.apply(misfit.operation()).outcome();
    }
  }
}
