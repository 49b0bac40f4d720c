package io.tidefs.internal.bench.load;

/**
 * The namespace that workloads read, and how they choose from it.
 *
 * @param empty whether the files have no data, which makes them far quicker to plant
 * @param skew the exponent of Zipf's law over the directories; 0 is uniform
 */
public record Layout(int files, boolean empty, double skew) {
  public static final int FILES_PER_DIRECTORY = 20;

  /** The most files that are given real blocks. */
  public static final int STANDARD_FILES = 3200;

  int directories() {
    return files / FILES_PER_DIRECTORY;
  }
}
