package io.tidefs.internal.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/** The layout of a small warehouse: partitions of tables of databases, each with its files. */
final class Tree {
  private static final int PARTITIONS_PER_TABLE = 8;
  private static final int TABLES_PER_DATABASE = 5;
  private static final int SHORTEST_FILE = 100;
  private static final int WRITERS = 128;
  private static final int FILES_PER_PROGRESS_LINE = 400;

  private final Path root;
  private final int filesPerDirectory;
  private final List<Path> directories = new ArrayList<>();
  private final List<Path> files = new ArrayList<>();
  private final Map<String, Integer> positions = new HashMap<>();

  static Tree standard(Path root) {
    return new Tree(root, 160, 20);
  }

  Tree(Path root, int directoryCount, int filesPerDirectory) {
    this.root = root;
    this.filesPerDirectory = filesPerDirectory;
    for (int d = 0; d < directoryCount; d++) {
      int table = d / PARTITIONS_PER_TABLE;
      Path directory =
          new Path(root, "db-" + table / TABLES_PER_DATABASE + "/table-" + table + "/day=" + d);
      directories.add(directory);
      for (int position = 0; position < filesPerDirectory; position++) {
        String name = "part-" + position + ".parquet";
        positions.put(name, position);
        files.add(new Path(directory, name));
      }
    }
  }

  /** The same layout beside this one, for a workload that would spoil this one's sizes. */
  Tree sibling(String name) {
    return new Tree(new Path(root.getParent(), name), directoryCount(), filesPerDirectory);
  }

  void makeDirectories(CheckedCalls calls) throws InterruptedException {
    Crew.forEach(directoryCount(), WRITERS, d -> calls.mkdirs(directory(d)));
  }

  /** Takes many threads, since a stock HDFS client often sleeps 400 ms to close a file. */
  void writeFiles(CheckedCalls calls, Consumer<String> progress) throws InterruptedException {
    AtomicInteger written = new AtomicInteger();
    progress.accept("writing " + fileCount() + " files");
    Crew.forEach(
        fileCount(),
        WRITERS,
        f -> {
          calls.write(file(f), length(f));
          int count = written.incrementAndGet();
          if (count % FILES_PER_PROGRESS_LINE == 0) {
            progress.accept("wrote " + count + " of " + fileCount() + " files");
          }
        });
  }

  int directoryCount() {
    return directories.size();
  }

  Path directory(int directory) {
    return directories.get(directory);
  }

  int filesPerDirectory() {
    return filesPerDirectory;
  }

  int fileCount() {
    return files.size();
  }

  Path file(int file) {
    return files.get(file);
  }

  /** No two files have one length, so an answer about the wrong file shows. */
  int length(int file) {
    return SHORTEST_FILE + file;
  }

  /** The number of the file with this name in this directory, or -1. */
  int find(int directory, String name) {
    Integer position = positions.get(name);
    return position == null ? -1 : directory * filesPerDirectory + position;
  }
}
