package io.tidefs.internal.bench.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run can vary while all else stays the same. */
enum Sweep {
  THREADS("thread"),
  DEPLOYMENTS("deployment"),
  FILES("file");

  private final String unit;

  Sweep(String unit) {
    this.unit = unit;
  }

  /** A chart for each set of closed loops that differ in this alone. */
  String charts(List<Trial> trials) {
    Map<List<Object>, List<Trial>> sets = new LinkedHashMap<>();
    for (Trial trial : trials) {
      if (trial.conditions().rate() == null && valueIn(trial.conditions()) > 0) {
        sets.computeIfAbsent(allElse(trial), key -> new ArrayList<>()).add(trial);
      }
    }
    return sets.values().stream()
        .filter(this::varies)
        .map(set -> chart(set, trials))
        .collect(Collectors.joining());
  }

  /** The workload, with those of its conditions that are not the usual ones among the trials. */
  static String nameAmong(Conditions conditions, List<Trial> trials, Set<Sweep> sweeps) {
    StringBuilder name = new StringBuilder(conditions.label());
    for (Sweep sweep : sweeps) {
      int value = sweep.valueIn(conditions);
      long alike =
          trials.stream().filter(trial -> sweep.valueIn(trial.conditions()) == value).count();
      if (value > 0 && 2 * alike <= trials.size()) {
        name.append(", ").append(sweep.describe(conditions));
      }
    }
    return name + (conditions.skew() > 0 ? ", skew " + Numbers.brief(conditions.skew()) : "");
  }

  private boolean varies(List<Trial> set) {
    return set.stream().map(trial -> valueIn(trial.conditions())).distinct().count() > 1;
  }

  private String chart(List<Trial> set, List<Trial> all) {
    String name = nameAmong(set.get(0).conditions(), all, EnumSet.complementOf(EnumSet.of(this)));
    Bars bars = new Bars(name + ": operations a second, by " + unit + "s");
    for (Trial trial :
        set.stream().sorted(Comparator.comparingInt(each -> valueIn(each.conditions()))).toList()) {
      for (Figures figures : trial.systems()) {
        boolean own = figures.equals(trial.figures());
        bars.add(
            own ? describe(trial.conditions()) : "",
            figures.opsPerSecond(),
            Numbers.whole(figures.opsPerSecond()) + " " + figures.system(),
            own ? Svg.OWN : Svg.PEER);
      }
    }
    return bars.svg();
  }

  private String describe(Conditions conditions) {
    int value = valueIn(conditions);
    return Numbers.whole(value) + " " + unit + (value == 1 ? "" : "s");
  }

  /** 0 if it is not known. */
  private int valueIn(Conditions conditions) {
    return switch (this) {
      case THREADS -> conditions.threads();
      case DEPLOYMENTS -> requireNonNullElse(conditions.deployments(), 0);
      case FILES -> conditions.files();
    };
  }

  private List<Object> allElse(Trial trial) {
    Conditions conditions = trial.conditions();
    return List.of(
        trial.figures().system(),
        conditions.workload(),
        conditions.skew(),
        Stream.of(values())
            .filter(other -> other != this)
            .map(other -> other.valueIn(conditions))
            .toList());
  }
}
