package io.tidefs.internal.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What can be measured, by the names that users give. */
enum Workload {
  SPOTIFY,
  STAT,
  OPEN,
  LIST,
  CREATE,
  MKDIRS,
  RENAME,
  DELETE;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The workloads that a name stands for: none if it is unknown. */
  static List<Workload> named(String name) {
    return Stream.of(values()).filter(w -> name.equals("all") || name.equals(w.label())).toList();
  }

  boolean readsFiles() {
    return this == SPOTIFY || this == STAT || this == OPEN || this == LIST;
  }

  Load load(CheckedCalls calls, Tree tree, int threads) {
    return switch (this) {
      case SPOTIFY -> MixLoad.spotify(calls, tree, threads);
      case STAT -> MixLoad.only(Operation.STAT, calls, tree, threads);
      case OPEN -> MixLoad.only(Operation.OPEN, calls, tree, threads);
      case LIST -> MixLoad.only(Operation.LIST, calls, tree, threads);
      case RENAME -> MixLoad.only(Operation.RENAME, calls, tree, threads);
      case CREATE -> GrowingLoad.ofFiles(calls, tree.sibling(label()), threads);
      case MKDIRS -> GrowingLoad.ofDirectories(calls, tree.sibling(label()), threads);
      case DELETE -> new DeleteLoad(calls, tree.sibling(label()), threads);
    };
  }
}
