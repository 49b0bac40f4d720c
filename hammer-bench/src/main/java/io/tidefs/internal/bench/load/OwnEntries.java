package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.BenchFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.hadoop.fs.Path;

/**
 * What one thread writes among the tree's files. Nobody else touches these entries, so the thread
 * knows what every answer about them must be. Their number is bounded, which keeps the listed
 * directories at one size however fast the file system is.
 */
final class OwnEntries {
  /** Starts the name of every thread's entries. */
  static final String PREFIX = "tmp-";

  private static final String DIRECTORY_SUFFIX = ".d";

  private record Entry(int directory, Path path) {}

  private final CheckedCalls calls;
  private final Tree tree;
  private final SplittableRandom random;
  private final int thread;
  private final int quota;
  private final List<Entry> files = new ArrayList<>();
  private final List<Entry> directories = new ArrayList<>();
  private String ownPrefix;
  private long serial;

  OwnEntries(CheckedCalls calls, Tree tree, SplittableRandom random, int thread, int quota) {
    this.calls = calls;
    this.tree = tree;
    this.random = random;
    this.thread = thread;
    this.ownPrefix = PREFIX + thread + "-";
    this.quota = quota;
  }

  static boolean namesDirectory(String name) {
    return name.endsWith(DIRECTORY_SUFFIX);
  }

  /**
   * Nobody knows whether a change that failed took effect. So the thread then disowns its entries,
   * which from then on pass for another thread's.
   */
  void change(Runnable change) {
    try {
      change.run();
    } catch (BenchFailure e) {
      files.clear();
      directories.clear();
      ownPrefix = PREFIX + thread + "." + serial++ + "-";
      throw e;
    }
  }

  void fill() {
    while (files.size() < quota) {
      create();
    }
  }

  /** The mix creates more than it deletes, so at the quota a new file replaces an old one. */
  void create() {
    if (files.size() == quota) {
      calls.overwrite(files.get(random.nextInt(quota)).path());
      return;
    }
    Entry file = fresh("");
    calls.create(file.path());
    files.add(file);
  }

  void mkdirs() {
    Entry directory = fresh(DIRECTORY_SUFFIX);
    calls.mkdirs(directory.path());
    directories.add(directory);
  }

  /** Moves a file to any directory. With no file to move, which is rare, creates one instead. */
  void rename() {
    if (files.isEmpty()) {
      create();
      return;
    }
    Entry target = fresh("");
    calls.rename(files.set(random.nextInt(files.size()), target).path(), target.path());
  }

  /** Takes directories first, so that they never pile up. With nothing left, creates instead. */
  void delete() {
    List<Entry> from = directories.isEmpty() ? files : directories;
    if (from.isEmpty()) {
      create();
      return;
    }
    calls.delete(from.remove(random.nextInt(from.size())).path());
  }

  void deleteAll() {
    while (!files.isEmpty() || !directories.isEmpty()) {
      delete();
    }
  }

  /** Whether this thread made up the name, be the entry still there or not. */
  boolean coined(String name) {
    return name.startsWith(ownPrefix);
  }

  /** A new list of the names that this thread now has in a directory. */
  List<String> namesIn(int directory) {
    List<String> names = new ArrayList<>();
    for (List<Entry> entries : List.of(files, directories)) {
      for (Entry entry : entries) {
        if (entry.directory() == directory) {
          names.add(entry.path().getName());
        }
      }
    }
    return names;
  }

  private Entry fresh(String suffix) {
    int directory = tree.drawDirectory(random);
    return new Entry(directory, tree.entry(directory, ownPrefix + serial++ + suffix));
  }
}
