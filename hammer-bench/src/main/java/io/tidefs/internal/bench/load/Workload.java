package io.tidefs.internal.bench.load;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What can be measured, by the names that users give. */
public enum Workload {
  SPOTIFY,
  STAT,
  OPEN,
  LIST,
  CREATE,
  MKDIRS,
  RENAME,
  DELETE,
  CREATE_HOT,
  MKDIRS_HOT,
  RENAME_HOT,
  DELETE_HOT,
  // Last, because DataNodes go on working for a while after it.
  WRITE;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The workloads that a name stands for: none if it is unknown. */
  public static List<Workload> named(String name) {
    return Stream.of(values()).filter(w -> name.equals("all") || name.equals(w.label())).toList();
  }

  /** The others work in directories of their own. */
  public boolean usesTree() {
    return this == SPOTIFY || this == STAT || this == OPEN || this == LIST || this == RENAME;
  }

  /** Whether it has to stop now and then to prepare more work. */
  public boolean runsInRounds() {
    return this == DELETE || this == DELETE_HOT;
  }

  public Load load(CheckedCalls calls, Tree shared, Team team) {
    int directories = name().endsWith("_HOT") ? 1 : shared.boundedDirectoryCount();
    Tree tree = usesTree() ? shared : shared.sibling(label() + "-" + team.trial(), directories);
    return switch (this) {
      case SPOTIFY -> MixLoad.spotify(calls, tree, team);
      case STAT -> MixLoad.only(Operation.STAT, calls, tree, team);
      case OPEN -> MixLoad.only(Operation.OPEN, calls, tree, team);
      case LIST -> MixLoad.only(Operation.LIST, calls, tree, team);
      case RENAME, RENAME_HOT -> MixLoad.only(Operation.RENAME, calls, tree, team);
      case CREATE, CREATE_HOT -> GrowingLoad.ofEmptyFiles(calls, tree, team);
      case MKDIRS, MKDIRS_HOT -> GrowingLoad.ofDirectories(calls, tree, team);
      case DELETE, DELETE_HOT -> new DeleteLoad(calls, tree, team);
      case WRITE -> GrowingLoad.ofSmallFiles(calls, tree, team);
    };
  }
}
