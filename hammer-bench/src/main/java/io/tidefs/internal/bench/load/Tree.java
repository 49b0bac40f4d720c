package io.tidefs.internal.bench.load;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * A warehouse: partitions of tables of databases, each with its files. Paths are computed, so its
 * size costs no memory, and a larger tree only adds to a smaller one.
 */
public final class Tree {
  private static final int PARTITIONS_PER_TABLE = 8;
  private static final int TABLES_PER_DATABASE = 5;
  private static final int SHORTEST_FILE = 100;
  private static final List<String> NAMES =
      IntStream.range(0, Layout.FILES_PER_DIRECTORY)
          .mapToObj(n -> "part-" + n + ".parquet")
          .toList();
  private static final Map<String, Integer> POSITIONS =
      NAMES.stream().collect(Collectors.toMap(name -> name, NAMES::indexOf));

  private final String root;
  private final Layout layout;
  private final Popularity popularity;

  public Tree(Path root, Layout layout) {
    this.root = root.toUri().getPath();
    this.layout = layout;
    this.popularity = new Popularity(layout.directories(), layout.skew());
  }

  /** Directories beside this tree, for a workload that would spoil the sizes of this one's. */
  Tree sibling(String name, int directories) {
    return new Tree(
        new Path(new Path(root).getParent(), name),
        new Layout(directories * Layout.FILES_PER_DIRECTORY, true, layout.skew()));
  }

  void makeDirectories(CheckedCalls calls) throws InterruptedException {
    Crew.forEach(directoryCount(), Crew.SET_UP_THREADS, d -> calls.mkdirs(directory(d)));
  }

  /** Adds the files that a tree of {@code planted} files lacks. */
  public void grow(CheckedCalls calls, int planted, Consumer<String> progress)
      throws InterruptedException {
    int first = planted / Layout.FILES_PER_DIRECTORY;
    Plantation plantation = new Plantation(planted, layout.files(), progress);
    Crew.forEach(
        directoryCount() - first,
        Plantation.THREADS,
        added -> {
          int directory = first + added;
          for (int position = 0; position < NAMES.size(); position++) {
            int file = directory * NAMES.size() + position;
            if (layout.empty()) {
              calls.createQuickly(file(file));
            } else {
              calls.write(file(file), length(file));
            }
            plantation.count();
          }
        });
  }

  int directoryCount() {
    return layout.directories();
  }

  /** As many directories as this tree has, up to those of the standard one. */
  int boundedDirectoryCount() {
    return Math.min(directoryCount(), Layout.STANDARD_FILES / Layout.FILES_PER_DIRECTORY);
  }

  int drawDirectory(SplittableRandom random) {
    return popularity.draw(random);
  }

  int directoryOfRank(int rank) {
    return popularity.ofRank(rank);
  }

  int drawFile(SplittableRandom random) {
    return drawDirectory(random) * NAMES.size() + random.nextInt(NAMES.size());
  }

  Path directory(int directory) {
    return new Path(nameOf(directory));
  }

  Path entry(int directory, String name) {
    return new Path(nameOf(directory) + "/" + name);
  }

  Path file(int file) {
    return entry(file / NAMES.size(), NAMES.get(file % NAMES.size()));
  }

  /** Unless all are empty, no two files have one length, so an answer about the wrong one shows. */
  int length(int file) {
    return layout.empty() ? 0 : SHORTEST_FILE + file;
  }

  /** The number of the file with this name in this directory, or -1. */
  int find(int directory, String name) {
    Integer position = POSITIONS.get(name);
    return position == null ? -1 : directory * NAMES.size() + position;
  }

  private String nameOf(int directory) {
    int table = directory / PARTITIONS_PER_TABLE;
    return root + "/db-" + table / TABLES_PER_DATABASE + "/table-" + table + "/day=" + directory;
  }
}
