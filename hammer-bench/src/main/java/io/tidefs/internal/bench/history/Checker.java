package io.tidefs.internal.bench.history;

import io.tidefs.internal.bench.history.Namespace.Step;
import io.tidefs.internal.bench.history.Operation.Read;
import io.tidefs.internal.bench.history.Outcome.Plain;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Searches for an order of a history's calls that keeps to their times and in which the model gives
 * their outcomes. The search is Wing and Gong's, with Lowe's memory of positions already reached.
 */
public final class Checker {
  /** About a second and 100 MB, at worst. */
  public static final int DEFAULT_MAX_POSITIONS = 200_000;

  private static final int NONE = -1;

  /** By their start. */
  private final List<Call> calls;

  /** For each call, the one that its caller had to finish first. */
  private final int[] predecessors;

  private final long certainCalls;
  private final Set<State> reached = new HashSet<>();
  private final Deque<Position> frontier = new ArrayDeque<>();

  /** What the rest of a search depends on. */
  private record State(BitSet placed, Namespace tree) {}

  /** A state, the way to it, and the number of certain outcomes that this way explains. */
  private record Position(State state, @Nullable Position previous, int call, int explained) {}

  private Checker(List<Call> history) {
    calls =
        history.stream()
            .filter(call -> !(call.inDoubt() && call.operation() instanceof Read))
            .sorted(Comparator.comparingLong(Call::start))
            .toList();
    certainCalls = calls.stream().filter(call -> !call.inDoubt()).count();
    predecessors = new int[calls.size()];
    Map<Integer, Integer> latest = new HashMap<>();
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      int last = latest.getOrDefault(call.caller(), NONE);
      predecessors[i] = last != NONE && calls.get(last).end() <= call.start() ? last : NONE;
      if (!call.inDoubt()) {
        latest.put(call.caller(), i);
      }
    }
  }

  /** A caller's calls that start at the same time must be listed in the order it made them. */
  public static Verdict check(Namespace initial, List<Call> history) {
    return check(initial, history, DEFAULT_MAX_POSITIONS);
  }

  public static Verdict check(Namespace initial, List<Call> history, int maxPositions) {
    return new Checker(history).search(initial, maxPositions);
  }

  private Verdict search(Namespace initial, int maxPositions) {
    Position furthest = new Position(new State(new BitSet(), initial), null, NONE, 0);
    frontier.push(furthest);
    while (!frontier.isEmpty()) {
      Position position = frontier.pop();
      if (position.explained() == certainCalls) {
        return new Verdict.Linearizable(position.state().tree());
      }
      if (reached.size() > maxPositions) {
        return new Verdict.Undecided(maxPositions);
      }
      if (position.explained() > furthest.explained()) {
        furthest = position;
      }
      expand(position);
    }
    return violation(furthest);
  }

  private void expand(Position position) {
    Namespace tree = position.state().tree();
    List<Integer> candidates = candidates(position.state().placed());
    // A call that changed nothing and fits here can be moved here from any later place in an order,
    // so there is no need to try the others.
    for (int index : candidates) {
      Call call = calls.get(index);
      if (changedNothing(call) && tree.apply(call.operation()).outcome().equals(call.outcome())) {
        advance(position, index, tree);
        return;
      }
    }
    // The last one pushed is tried first: the call that ended first, and those in doubt at need.
    candidates.sort(Comparator.comparingLong(this::deadline).reversed());
    for (int index : candidates) {
      Call call = calls.get(index);
      if (!changedNothing(call)) {
        Step step = tree.apply(call.operation());
        if (call.inDoubt() ? !step.after().equals(tree) : step.outcome() == Plain.DONE) {
          advance(position, index, step.after());
        }
      }
    }
  }

  /** The calls still to be placed that no other such call precedes. */
  private List<Integer> candidates(BitSet placed) {
    List<Integer> candidates = new ArrayList<>();
    long firstEnd = Long.MAX_VALUE;
    for (int i = placed.nextClearBit(0);
        i < calls.size() && calls.get(i).start() <= firstEnd;
        i = placed.nextClearBit(i + 1)) {
      firstEnd = Math.min(firstEnd, deadline(i));
      if (predecessors[i] == NONE || placed.get(predecessors[i])) {
        candidates.add(i);
      }
    }
    return candidates;
  }

  private long deadline(int index) {
    Call call = calls.get(index);
    return call.inDoubt() ? Long.MAX_VALUE : call.end();
  }

  private static boolean changedNothing(Call call) {
    return call.outcome() != Plain.DONE && !call.inDoubt();
  }

  private void advance(Position from, int index, Namespace tree) {
    BitSet placed = (BitSet) from.state().placed().clone();
    placed.set(index);
    State state = new State(placed, tree);
    if (reached.add(state)) {
      int explained = from.explained() + (calls.get(index).inDoubt() ? 0 : 1);
      frontier.push(new Position(state, from, index, explained));
    }
  }

  private Verdict violation(Position furthest) {
    Deque<Call> order = new ArrayDeque<>();
    for (Position at = furthest; at != null && at.call() != NONE; at = at.previous()) {
      order.addFirst(calls.get(at.call()));
    }
    List<Call> misfits =
        candidates(furthest.state().placed()).stream()
            .map(calls::get)
            .filter(call -> !call.inDoubt())
            .toList();
    return new Verdict.Violation(List.copyOf(order), furthest.state().tree(), misfits);
  }
}
