package io.tidefs.internal.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What one or more runs have found. Its JSON is what {@code --json} writes. */
public record Results(
    List<String> machines,
    List<Trial> trials,
    List<Burst> bursts,
    List<Ablation> ablations,
    List<Subtree> subtrees) {
  public static final Results NONE = ofTrials(List.of());

  public static Results ofTrials(List<Trial> trials) {
    return new Results(List.of(), trials, List.of(), List.of(), List.of());
  }

  public static Results ofBurst(Burst burst) {
    return new Results(List.of(), List.of(), List.of(burst), List.of(), List.of());
  }

  public static Results ofAblations(List<Ablation> ablations) {
    return new Results(List.of(), List.of(), List.of(), ablations, List.of());
  }

  public static Results ofSubtree(Subtree subtree) {
    return new Results(List.of(), List.of(), List.of(), List.of(), List.of(subtree));
  }

  public Results on(String machine) {
    return new Results(List.of(machine), trials, bursts, ablations, subtrees);
  }

  public Results plus(Results other) {
    return new Results(
        union(machines, other.machines),
        union(trials, other.trials),
        union(bursts, other.bursts),
        union(ablations, other.ablations),
        union(subtrees, other.subtrees));
  }

  /** Each bursty run, followed by that of stock HDFS under the same load if there is one. */
  public List<List<Burst>> burstsByShape() {
    List<List<Burst>> groups = new ArrayList<>();
    for (Burst burst : bursts) {
      List<Burst> last = groups.isEmpty() ? List.of() : groups.get(groups.size() - 1);
      if (last.size() == 1
          && last.get(0).shape().equals(burst.shape())
          && !last.get(0).system().equals(burst.system())) {
        groups.set(groups.size() - 1, List.of(last.get(0), burst));
      } else {
        groups.add(List.of(burst));
      }
    }
    return groups;
  }

  private static <T> List<T> union(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
