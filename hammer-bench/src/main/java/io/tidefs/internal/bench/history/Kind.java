package io.tidefs.internal.bench.history;

/** What a path names. */
public enum Kind {
  FILE,
  DIRECTORY;

  String describe(int mode) {
    return "%s %03o".formatted(this == FILE ? "file" : "directory", mode);
  }
}
