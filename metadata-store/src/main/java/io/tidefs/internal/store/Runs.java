package io.tidefs.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Splits a list, in order, into the parts that a back end sends together. */
public final class Runs {
  private Runs() {}

  /** Splits wherever the kind changes. */
  public static <T> List<List<T>> of(List<T> items, Function<T, Object> kind) {
    List<List<T>> runs = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= items.size(); to++) {
      if (to == items.size() || !kind.apply(items.get(to)).equals(kind.apply(items.get(from)))) {
        runs.add(items.subList(from, to));
        from = to;
      }
    }
    return runs;
  }

  public static <T> List<List<T>> ofAtMost(int size, List<T> items) {
    List<List<T>> runs = new ArrayList<>();
    for (int from = 0; from < items.size(); from += size) {
      runs.add(items.subList(from, Math.min(items.size(), from + size)));
    }
    return runs;
  }
}
